import { readTime } from '../../src-shared/experiment/times.ts';
import { uniformCorrelation } from '../../src-shared/finance/correlation.ts';
import type { FlatProblem } from '../../src-shared/finance/problem.ts';
import { SCENARIO_FIELDS, type Scenario } from '../../src-shared/finance/scenario.ts';
import { isGap, readNumber, type DecimalMark } from '../../src-shared/input/numbers.ts';
import { InputError, quoted, type InputIssue } from '../../src-shared/input/input-error.ts';
import { findMarks } from '../sheets/column-numbers.ts';
import { cellAt, checkCell, lineError, type Entry, type Row, type Sheet } from '../sheets/sheet.ts';
import type { Heading, HeadingReader, Layout } from './headings.ts';

/** Turns the rows under a file's headings into scenarios. */
export class RowReader {
  readonly layout: Layout;
  private readonly problem: FlatProblem;
  private readonly header: Row;
  private readonly decimal?: DecimalMark;
  /** For each heading. A column keeps the mark that its first decimals showed. */
  private readonly marks: (DecimalMark | undefined)[] = [];
  private readonly doubts = new Set<string>();
  private readonly gaps = { count: 0, firstLine: 0 };

  constructor(problem: FlatProblem, headings: HeadingReader, header: Row, decimal?: DecimalMark) {
    this.problem = problem;
    this.header = header;
    this.layout = headings.layout(header);
    this.decimal = decimal;
  }

  get warnings(): string[] {
    const { count, firstLine } = this.gaps;
    const cells = count === 1 ? '1 cell has' : `${count} cells have`;
    const gaps = `${cells} no value, first on line ${firstLine}. There the network's own was kept.`;
    return [...this.layout.warnings, ...this.doubts, ...(count > 0 ? [gaps] : [])];
  }

  scenarios(sheet: Sheet): Scenario[] {
    this.settleMarks(sheet);
    return sheet.rows.map((row) => this.scenario(row));
  }

  /** A fault in a scenario's field, as one in the file's line and column. */
  place({ field, message }: InputIssue, line: number): InputIssue {
    const assets = (field.match(/\d+/g) ?? []).map(Number).sort((a, b) => a - b);
    const setters = this.layout.headings.filter(({ parameter }) =>
      field.startsWith(SCENARIO_FIELDS[parameter]),
    );
    const exact = setters.find((heading) => heading.assets.join() === assets.join());
    const name = (exact ?? (assets.length > 0 ? setters.at(0) : undefined))?.text ?? field;
    return { field: '', message: `line ${line}: ${name}${name && ': '}${message}` };
  }

  private settleMarks(sheet: Sheet): void {
    const { headings } = this.layout;
    const columns = headings.map(({ column }) => column);
    const known = this.decimal ?? this.marks.find((mark) => mark !== undefined);
    findMarks(sheet, sheet.rows, columns, known).forEach(({ mark, error, warning }, h) => {
      if (this.marks[h]) return;
      if (error) throw error;
      if (warning !== undefined) this.doubts.add(warning);
      const hasMark = sheet.rows.some((row) => /[.,]/.test(String(cellAt(row, columns[h]))));
      if (hasMark) this.marks[h] = mark;
    });
  }

  private scenario(row: Row): Scenario {
    const { market } = this.problem;
    const { headings } = this.layout;
    if (row.cells.length > this.header.cells.length) this.checkWidth(row);
    const scenario: Scenario = {};
    let correlation: number[][] | undefined;
    for (let h = 0; h < headings.length; h++) {
      const { parameter, assets } = headings[h];
      const value = this.value(row, headings[h], this.marks[h] ?? '.');
      if (value === undefined) continue;
      switch (parameter) {
        case 'spot':
        case 'vol':
        case 'dividend': {
          const field = SCENARIO_FIELDS[parameter];
          const values = (scenario[field] ??= market[field].slice());
          if (assets.length === 0) values.fill(value);
          else values[assets[0]] = value;
          break;
        }
        case 'correlation':
          if (assets.length === 0) {
            scenario.correlation = value;
            break;
          }
          correlation ??=
            typeof scenario.correlation === 'number'
              ? uniformCorrelation(scenario.correlation, market.spots.length)
              : market.correlation.map((cells) => cells.slice());
          correlation[assets[0]][assets[1]] = correlation[assets[1]][assets[0]] = value;
          scenario.correlation = correlation;
          break;
        case 'rate':
        case 'strike':
        case 'time':
          scenario[parameter] = value;
      }
    }
    return scenario;
  }

  /** A decimal comma in a file of commas shifts every later cell. */
  private checkWidth({ line, cells }: Row): void {
    const width = this.header.cells.length;
    if (cells.slice(width).every((cell) => cell === '')) return;
    throw lineError(line, `has ${cells.length} cells, but there are ${width} headings`);
  }

  private value(row: Row, heading: Heading, mark: DecimalMark): number | undefined {
    const entry = cellAt(row, heading.column);
    const read = heading.parameter === 'time' ? this.time(entry, mark) : readNumber(entry, mark);
    const hasSign = typeof entry === 'string' && entry.endsWith('%');
    if (typeof read === 'number' && !hasSign && !heading.inPercent) return read;
    checkCell(row, heading.column);
    if (isGap(entry)) {
      if (this.gaps.count++ === 0) this.gaps.firstLine = row.line;
      return undefined;
    }
    const refuse = (message: string): InputError =>
      lineError(row.line, `${heading.text}: ${message}`);
    if (typeof read !== 'number') throw refuse(read ?? `${quoted(entry)} is not a number`);
    const { parameter } = heading;
    const isAmount = parameter === 'strike' && !this.problem.option.fixings;
    if (isAmount || parameter === 'spot' || parameter === 'time') {
      throw refuse(`${quoted(entry)} is a percentage, but the ${parameter} itself is needed`);
    }
    return hasSign ? read : read / 100;
  }

  /** Years, or else what is wrong. A tenor such as 3M must not be read as three million. */
  private time(entry: Entry, mark: DecimalMark): number | string | undefined {
    if (typeof entry === 'number' || !/[a-df-z]|\d-\d/i.test(entry)) return readNumber(entry, mark);
    const { date } = this.problem.market;
    if (date === undefined && /^\d{4}-/.test(entry)) {
      return `${quoted(entry)} is a date, but the network's market has none to count from. Give years`;
    }
    return readTime(entry, date);
  }
}
