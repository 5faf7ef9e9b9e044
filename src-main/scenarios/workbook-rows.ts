// The rows of a worksheet of any length, a piece at a time. ExcelJS would hold all cells in memory.
// The parts and their names are those of ECMA-376, part 1, section 18.
import { fromBufferPromise, openPromise, type Entry as ZipEntry, type ZipFile } from 'yauzl';
import { InputError, quoted } from '../../src-shared/input/input-error.ts';
import { LIMITS } from '../../src-shared/input/limits.ts';
import { cleaned, hasContent, type Entry, type Row, type Sheet } from '../price-history/sheet.ts';

const PIECE_CHARACTERS = 2 ** 20;
const LAST_COLUMN = 16_384;
const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

const unescaped = (text: string): string =>
  text.replace(
    /&(?:#x([\da-f]+)|#(\d+)|(\w+));/gi,
    (all, hex?: string, code?: string, name?: string) =>
      name ? (ENTITIES[name] ?? all) : String.fromCodePoint(hex ? parseInt(hex, 16) : Number(code)),
  );

function attribute(tag: string, name: string): string | undefined {
  const value = new RegExp(`[\\s:]${name}=(["'])(.*?)\\1`).exec(tag)?.[2];
  return value && unescaped(value);
}

/** The runs of a string, without its phonetic guide. */
function textIn(xml: string): string {
  const spoken = xml.replace(/<(?:\w+:)?rPh\b.*?<\/(?:\w+:)?rPh>/gs, '');
  const runs = [...spoken.matchAll(/<(?:\w+:)?t(?:\s[^>]*)?>([^<]*)/g)];
  return cleaned(unescaped(runs.map((run) => run[1]).join('')));
}

/** A row's start, or a cell with its attributes and content. */
const ROW_OR_CELL = /<(?:\w+:)?(?:row\b([^>]*)>|c\b([^>]*?)(?:\/>|>(.*?)<\/(?:\w+:)?c>))/gs;

function entryOf(attributes: string, content: string, strings: string[]): Entry {
  const type = /\st=["'](\w+)/.exec(attributes)?.[1] ?? 'n';
  if (type === 'inlineStr') return textIn(content);
  const value = /<(?:\w+:)?v>([^<]*)/.exec(content)?.[1] ?? '';
  if (value === '') return '';
  if (type === 's') return strings[Number(value)] ?? '';
  if (type === 'b') return value === '1' ? 'true' : 'false';
  return type === 'n' && Number.isFinite(Number(value)) ? Number(value) : cleaned(unescaped(value));
}

function rowsIn(xml: string, strings: string[], lineBefore: number): Row[] {
  const rows: Row[] = [];
  let row: Row = { line: lineBefore, cells: [] };
  for (const match of xml.matchAll(ROW_OR_CELL)) {
    const [, rowAttributes, attributes = '', content = ''] = match as (string | undefined)[];
    if (rowAttributes !== undefined) {
      row = { line: Number(attribute(rowAttributes, 'r') ?? row.line + 1), cells: [] };
      rows.push(row);
      continue;
    }
    const letters = /\sr=["']([A-Z]+)/.exec(attributes)?.[1] ?? '';
    let column = 0;
    for (let k = 0; k < letters.length; k++) column = 26 * column + letters.charCodeAt(k) - 64;
    while (row.cells.length < Math.min(column, LAST_COLUMN) - 1) row.cells.push('');
    row.cells.push(entryOf(attributes, content, strings));
  }
  return rows;
}

class Workbook {
  private readonly zip: ZipFile;
  private readonly parts: Map<string, ZipEntry>;

  constructor(zip: ZipFile, parts: Map<string, ZipEntry>) {
    this.zip = zip;
    this.parts = parts;
  }

  async sheets(): Promise<{ name: string; part: string; isHidden: boolean }[]> {
    const tags = async (part: string, name: string): Promise<string[]> =>
      (await this.whole(part)).match(new RegExp(`<(?:\\w+:)?${name}\\s[^>]*>`, 'g')) ?? [];
    const links = await tags('xl/_rels/workbook.xml.rels', 'Relationship');
    return (await tags('xl/workbook.xml', 'sheet')).map((tag) => {
      const link = links.find((it) => attribute(it, 'Id') === attribute(tag, 'id')) ?? '';
      const target = attribute(link, 'Target') ?? '';
      const part = target.startsWith('/') ? target.slice(1) : `xl/${target}`;
      const isHidden = (attribute(tag, 'state') ?? 'visible') !== 'visible';
      return { name: attribute(tag, 'name') ?? '', part, isHidden };
    });
  }

  async strings(): Promise<string[]> {
    if (!this.parts.has('xl/sharedStrings.xml')) return [];
    const items = (await this.whole('xl/sharedStrings.xml')).split(/<(?:\w+:)?si\b/);
    return items.slice(1).map(textIn);
  }

  async *rows(part: string, strings: string[]): AsyncGenerator<Row[]> {
    let [rest, line] = ['', 0];
    for await (const text of await this.open(part)) {
      rest += text;
      if (rest.length < PIECE_CHARACTERS) continue;
      if (rest.length > LIMITS.unpackedBytes) throw new Error('A row has no end');
      const end = rest.lastIndexOf('row>') + 'row>'.length;
      if (end < 'row>'.length) continue;
      const rows = rowsIn(rest.slice(0, end), strings, line);
      [rest, line] = [rest.slice(end), rows.at(-1)?.line ?? line];
      yield rows.filter(hasContent);
    }
    yield rowsIn(rest, strings, line).filter(hasContent);
  }

  private async open(part: string): Promise<AsyncIterable<string>> {
    const entry = this.parts.get(part);
    if (!entry) throw new Error(`There is no ${part}`);
    return (await this.zip.openReadStreamPromise(entry)).setEncoding('utf8');
  }

  /** The zip reader holds a part to the size that it declares. */
  private async whole(part: string): Promise<string> {
    if ((this.parts.get(part)?.uncompressedSize ?? 0) > LIMITS.unpackedBytes) {
      throw new InputError('file', 'holds too much text for a workbook. Save it as CSV');
    }
    let text = '';
    for await (const piece of await this.open(part)) text += piece;
    return text;
  }
}

/** The sheet named, or else the first visible one whose first rows `hasHeadings`. */
export async function* workbookRows(
  source: string | Buffer,
  wanted: string | undefined,
  hasHeadings: (rows: Row[]) => boolean,
): AsyncGenerator<Sheet> {
  let zip: ZipFile | undefined;
  try {
    const options = { autoClose: false };
    zip = await (typeof source === 'string'
      ? openPromise(source, options)
      : fromBufferPromise(source, options));
    const parts = new Map<string, ZipEntry>();
    for await (const entry of zip.eachEntry()) parts.set(entry.fileName, entry);
    const workbook = new Workbook(zip, parts);
    const sheets = await workbook.sheets();
    const named = sheets.find(({ name }) => name.toLowerCase() === wanted?.toLowerCase());
    const chosen = wanted === undefined ? undefined : (named ?? sheets[Number(wanted) - 1]);
    if (wanted !== undefined && !chosen) {
      const names = sheets.map(({ name }) => quoted(name)).join(', ');
      throw new InputError('sheet', `${quoted(wanted)} is not in the workbook, which has ${names}`);
    }
    const strings = await workbook.strings();
    const candidates = chosen ? [chosen] : sheets.filter(({ isHidden }) => !isHidden);
    for (const { name, part } of candidates) {
      let isFound = false;
      const warnings = candidates.length > 1 ? [`The sheet ${quoted(name)} was read.`] : [];
      for await (const rows of workbook.rows(part, strings)) {
        isFound ||= hasHeadings(rows);
        if (!isFound) break;
        yield { name, rows, warnings };
      }
      if (isFound) return;
    }
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(
      'file',
      'is damaged, or is not an XLSX workbook. Save it again as XLSX or CSV',
    );
  } finally {
    zip?.close();
  }
}
