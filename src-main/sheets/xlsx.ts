// The rows of a worksheet of any length, a piece at a time. Names are those of ECMA-376, part 1, 18.
import { InputError } from '../../src-shared/input/input-error.ts';
import { cellFormat, shortIso, type CellFormat } from './cell-formats.ts';
import { brokenCell, cellName, checkUnpackedSize, cleaned } from './sheet.ts';
import type { Entry, Row, Sheet, SheetOptions } from './sheet.ts';
import { XlsxPackage, type Attributes, type XmlReader } from './xlsx-package.ts';

/** A piece ends at this many bytes of XML, or cells. */
const PIECE_SIZE = 2 ** 20;
const COLUMNS = 16_384;

export interface Worksheet {
  name: string;
  isHidden: boolean;
  unpackedBytes: number;
  pieces(): AsyncGenerator<Sheet>;
}

/** What the cells of every worksheet refer to. */
interface Shared {
  strings: string[];
  /** By a cell's style. */
  formats: (CellFormat | undefined)[];
  /** Set by programs that calculate nothing. Some of them save 0 for every formula. */
  isUncalculated: boolean;
}

const isTrue = (flag?: string): boolean => flag === '1' || flag === 'true';

/** A character that XML cannot hold is written as _x000D_. */
const decoded = (text: string): string =>
  cleaned(
    text.replace(/_x([\da-f]{4})_/gi, (_, code: string) => String.fromCharCode(parseInt(code, 16))),
  );

/** Gathers the text of a value, or of the runs of a string without its phonetic guide. */
class TextReader implements XmlReader {
  protected content = '';
  private isText = false;
  private isPhonetic = false;

  open(tag: string, _attributes: Attributes): void {
    if (tag === 'rPh') this.isPhonetic = true;
    this.isText = tag === 'v' || (tag === 't' && !this.isPhonetic);
  }

  text(text: string): void {
    if (this.isText) this.content += text;
  }

  close(tag: string): void {
    if (tag === 'rPh') this.isPhonetic = false;
    this.isText = false;
  }
}

class StringsReader extends TextReader {
  readonly strings: string[] = [];

  override close(tag: string): void {
    super.close(tag);
    if (tag !== 'si') return;
    this.strings.push(decoded(this.content));
    this.content = '';
  }
}

/** C7 is in column 2. */
function columnOf(reference: string): number {
  let column = 0;
  for (let k = 0; reference.charCodeAt(k) > 64; k++)
    column = 26 * column + (reference.charCodeAt(k) & 31);
  return column - 1;
}

class RowsReader extends TextReader {
  rows: Row[] = [];
  cellCount = 0;
  readonly warnings: string[] = [];
  private readonly shared: Shared;
  private readonly takesMissing: boolean;
  private row: Row = { line: 0, cells: [] };
  private column = -1;
  private cell: Attributes = {};
  private isFormula = false;
  private hasValue = false;

  constructor(shared: Shared, { takesMissing = false }: SheetOptions) {
    super();
    this.shared = shared;
    this.takesMissing = takesMissing;
  }

  override open(tag: string, attributes: Attributes): void {
    super.open(tag, attributes);
    if (tag === 'c') {
      this.column = attributes.r === undefined ? this.column + 1 : columnOf(attributes.r);
      this.cell = attributes;
      this.content = '';
      this.isFormula = this.hasValue = false;
    } else if (tag === 'row') {
      this.row = { line: Number(attributes.r ?? this.row.line + 1), cells: [] };
      this.column = -1;
    } else if (tag === 'f') this.isFormula = true;
    else if (tag === 'v' || tag === 'is') this.hasValue = true;
  }

  override close(tag: string): void {
    super.close(tag);
    const { cells } = this.row;
    if (tag === 'c') {
      const entry = this.entry();
      if (entry === '') return;
      if (!(this.column >= 0 && this.column < COLUMNS)) throw new Error('A cell is off the sheet');
      while (cells.length < this.column) cells.push('');
      cells[this.column] = entry;
    } else if (tag === 'row' && cells.length > 0) {
      this.rows.push(this.row);
      this.cellCount += cells.length;
    }
  }

  private entry(): Entry {
    const { content, shared } = this;
    const { t: type = 'n', s: style } = this.cell;
    if (this.hasValue && (type === 'str' || type === 'inlineStr')) return decoded(content);
    if (this.isFormula && (content === '' || (content === '0' && shared.isUncalculated)))
      return brokenCell(this.row.line, this.column);
    if (content === '') return '';
    switch (type) {
      case 's':
        return shared.strings[Number(content)] ?? '';
      case 'b':
        return String(isTrue(content));
      case 'd':
        return shortIso(content);
      case 'e':
        return this.error(cleaned(content));
    }
    const value = Number(content);
    if (!Number.isFinite(value)) return decoded(content);
    return shared.formats[Number(style ?? 0)]?.(value) ?? value;
  }

  private error(code: string): Entry {
    if (code !== '#N/A' || !this.takesMissing) return brokenCell(this.row.line, this.column, code);
    this.warnings[0] ??= `Cells with #N/A were taken as gaps, first ${cellName(this.row.line, this.column)}.`;
    return code;
  }
}

async function readFormats(
  file: XlsxPackage,
  part: string,
  firstYear: 1900 | 1904,
): Promise<Shared['formats']> {
  const codes = new Map<number, string | undefined>();
  const ids: number[] = [];
  // Named styles and conditional formats use the same tags, in lists of their own.
  let list = '';
  await file.read(part, {
    open(tag, { numFmtId = '0', formatCode }) {
      if (/^(?:numFmts|cellXfs|cellStyleXfs|dxfs)$/.test(tag)) list = tag;
      if (tag === 'numFmt' && list === 'numFmts') codes.set(Number(numFmtId), formatCode);
      if (tag === 'xf' && list === 'cellXfs') ids.push(Number(numFmtId));
    },
  });
  return ids.map((id) => cellFormat(id, codes.get(id), firstYear));
}

const unreadable = (error: unknown): InputError =>
  error instanceof InputError
    ? error
    : new InputError(
        'file',
        'is damaged, or is not an XLSX workbook. Save it again as XLSX or CSV',
      );

async function* piecesOf(
  file: XlsxPackage,
  part: string,
  name: string,
  reader: RowsReader,
): AsyncGenerator<Sheet> {
  const { warnings } = reader;
  let bytes = 0;
  try {
    for await (const more of file.scan(part, reader)) {
      checkUnpackedSize((bytes += more));
      if (reader.rows.length === 0 || Math.max(bytes, reader.cellCount) < PIECE_SIZE) continue;
      yield { name, warnings, rows: reader.rows.splice(0) };
      bytes = reader.cellCount = 0;
    }
  } catch (error) {
    throw unreadable(error);
  }
  yield { name, warnings, rows: reader.rows };
}

async function worksheetsIn(file: XlsxPackage, options: SheetOptions): Promise<Worksheet[]> {
  const main = (await file.links('')).find(({ kind }) => kind === 'officeDocument')?.part ?? '';
  const links = await file.links(main);
  const partOf = (wanted: string): string | undefined =>
    links.find(({ kind }) => kind === wanted)?.part;
  const tags: Partial<Record<string, Attributes[]>> = {};
  await file.read(main, { open: (tag, attributes) => (tags[tag] ??= []).push(attributes) });

  const [stringsPart, stylesPart] = [partOf('sharedStrings'), partOf('styles')];
  const strings = new StringsReader();
  if (stringsPart) await file.read(stringsPart, strings);
  const firstYear = tags.workbookPr?.some(({ date1904 }) => isTrue(date1904)) ? 1904 : 1900;
  const shared: Shared = {
    strings: strings.strings,
    formats: stylesPart ? await readFormats(file, stylesPart, firstYear) : [],
    isUncalculated: isTrue(tags.calcPr?.[0].fullCalcOnLoad),
  };
  if (!tags.sheet) throw new Error('There is no sheet');
  return tags.sheet.flatMap(({ name = '', state = 'visible', ...others }) => {
    const id = Object.entries(others).find(([key]) => key.endsWith(':id'))?.[1];
    const link = links.find((it) => it.id === id);
    if (!link) throw new Error('A sheet is missing');
    if (link.kind !== 'worksheet') return [];
    return {
      name: decoded(name),
      isHidden: state !== 'visible',
      unpackedBytes: file.sizeOf(link.part),
      pieces: () => piecesOf(file, link.part, decoded(name), new RowsReader(shared, options)),
    };
  });
}

/** From a path, or from the file's bytes. The caller closes it. */
export async function openWorkbook(
  source: string | Buffer,
  options: SheetOptions,
): Promise<{ worksheets: Worksheet[]; close: () => void }> {
  let file: XlsxPackage | undefined;
  try {
    file = await XlsxPackage.open(source);
    return { worksheets: await worksheetsIn(file, options), close: () => file?.close() };
  } catch (error) {
    file?.close();
    throw unreadable(error);
  }
}
