import { readTime } from '../../src-shared/experiment/times.ts';
import type { Problem } from '../../src-shared/finance/problem.ts';
import { faultIn } from '../../src-shared/finance/scenario-check.ts';
import type {
  ScenarioColumn,
  ScenarioRow,
  ScenarioSet,
} from '../../src-shared/finance/scenario-set.ts';
import { SCENARIO_FIELDS } from '../../src-shared/finance/scenario.ts';
import { isGap, readNumber, type DecimalMark } from '../../src-shared/input/numbers.ts';
import { InputError, quoted, type InputIssue } from '../../src-shared/input/input-error.ts';
import { LIMITS } from '../../src-shared/input/limits.ts';
import { findMarks } from '../sheets/column-numbers.ts';
import { cellAt, checkCell, lineError, type Entry, type Row, type Sheet } from '../sheets/sheet.ts';
import type { Heading, HeadingReader, Layout } from './headings.ts';
import { historyWarning } from './history-warning.ts';

/** A change past this is most likely a percentage without its sign. */
const LARGEST_CHANGE = { spot: 4, vol: 1, dividend: 0.5, rate: 0.5, correlation: 2 };

const SUMMARY = /^(?:(?:grand )?totals?|sum):?$/i;

/** Why no scenario can have this value in this column, if none can. */
export function valueFault(
  { parameter, isChange }: ScenarioColumn,
  value: number,
): string | undefined {
  if (parameter === 'strike') return undefined;
  if (parameter === 'time') {
    return value >= 0 && value <= LIMITS.maturity
      ? undefined
      : `must be from today up to ${LIMITS.maturity} years on`;
  }
  if (!isChange) return parameter === 'correlation' ? undefined : faultIn(parameter, value);
  const most = LARGEST_CHANGE[parameter];
  const least = parameter === 'spot' ? -1 : -most;
  if (value > least && value < most) return undefined;
  const hint = Math.abs(value) >= 1 && Math.abs(value) < 100 ? `. Did you mean ${value}%?` : '';
  return `must be above ${100 * least}% and below ${100 * most}%, not ${value}${hint}`;
}

/** Turns the rows under a file's headings into scenarios. */
export class RowReader {
  readonly layout: Layout;
  private readonly problem: Problem;
  private readonly header: Row;
  private readonly decimal?: DecimalMark;
  /** For each heading. A column keeps the mark that its first decimals showed. */
  private readonly marks: (DecimalMark | undefined)[] = [];
  private readonly doubts = new Set<string>();
  private readonly gaps = { count: 0, firstLine: 0 };
  private readonly empty = { count: 0, firstLine: 0 };

  constructor(problem: Problem, headings: HeadingReader, header: Row, decimal?: DecimalMark) {
    this.problem = problem;
    this.header = header;
    this.layout = headings.layout(header);
    this.decimal = decimal;
  }

  get warnings(): string[] {
    const lacking = (
      { count, firstLine }: RowReader['gaps'],
      noun: string,
      then: string,
    ): string[] =>
      count === 0
        ? []
        : [
            `${count === 1 ? `1 ${noun} has` : `${count} ${noun}s have`} no value, first on line ${firstLine}. ${then}`,
          ];
    return [
      ...this.layout.warnings,
      ...this.doubts,
      ...lacking(this.gaps, 'cell', "There today's value was kept."),
      ...lacking(
        this.empty,
        'row',
        'Such a row is no scenario, unless it is named "base" or "today".',
      ),
    ];
  }

  scenarios(sheet: Sheet): ScenarioSet & { lines: number[] } {
    this.settleMarks(sheet);
    const { headings, label } = this.layout;
    const set = { columns: headings, rows: [] as ScenarioRow[], lines: [] as number[] };
    const labels: string[] = [];
    for (const row of sheet.rows) {
      if (row.cells.length > this.header.cells.length) this.checkWidth(row);
      const name = label === undefined ? '' : String(cellAt(row, label));
      if (SUMMARY.test(name)) {
        this.doubts.add(
          `The row ${quoted(name)} on line ${row.line} is no scenario, and was left out.`,
        );
        continue;
      }
      const values = headings.map((heading, h) => this.value(row, heading, this.marks[h] ?? '.'));
      // An empty change is plainly no change.
      const gaps = headings.filter(
        (it, h) => values[h] === null && !(it.isChange && cellAt(row, it.column) === ''),
      ).length;
      const isEmpty = values.every((it) => it === null) && !/^(?:base|today)\b/i.test(name);
      const tally = isEmpty ? this.empty : this.gaps;
      if (tally.count === 0) tally.firstLine = row.line;
      tally.count += isEmpty ? 1 : gaps;
      if (isEmpty) continue;
      set.rows.push(values);
      set.lines.push(row.line);
      labels.push(name);
    }
    const doubt = historyWarning({ ...set, labels });
    if (doubt !== undefined) this.doubts.add(doubt);
    return label === undefined ? set : { ...set, labels };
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

  /** A decimal comma in a file of commas shifts every later cell. */
  private checkWidth({ line, cells }: Row): void {
    const width = this.header.cells.length;
    if (cells.slice(width).every((cell) => cell === '')) return;
    throw lineError(line, `has ${cells.length} cells, but there are ${width} headings`);
  }

  private value(row: Row, heading: Heading, mark: DecimalMark): number | null {
    const entry = cellAt(row, heading.column);
    const { parameter, isChange } = heading;
    const refuse = (message: string): InputError =>
      lineError(row.line, `${heading.text}: ${message}`);
    const inPoints = isChange && typeof entry === 'string' && /^(.*?) ?bps?$/i.exec(entry);
    const read =
      parameter === 'time'
        ? this.time(entry, mark)
        : readNumber(inPoints ? inPoints[1] : entry, mark);
    if (typeof read !== 'number') {
      checkCell(row, heading.column);
      if (isGap(entry)) return null;
      throw refuse(read ?? `${quoted(entry)} is not a number`);
    }
    const hasSign = typeof entry === 'string' && entry.includes('%');
    const isAmount =
      parameter === 'strike' ? !this.problem.option.fixings : parameter === 'spot' && !isChange;
    if ((hasSign || heading.unit > 1) && (isAmount || parameter === 'time')) {
      const hint = parameter === 'spot' ? '. For a change, use the heading "return"' : '';
      throw refuse(
        `${quoted(entry)} is a percentage, but the ${parameter} itself is needed${hint}`,
      );
    }
    const value = hasSign ? read : read / (inPoints ? 10_000 : heading.unit);
    const fault = valueFault(heading, value);
    if (fault !== undefined) throw refuse(fault);
    return value;
  }

  /** Years, or else what is wrong. A tenor such as 3M must not be read as three million. */
  private time(entry: Entry, mark: DecimalMark): number | string | undefined {
    if (typeof entry === 'number' || !/[a-df-z]|\d-\d/i.test(entry)) return readNumber(entry, mark);
    const { date } = this.problem.market;
    if (date === undefined && /^\d{4}-/.test(entry)) {
      return `${quoted(entry)} is a date, but the market has none to count from. Give years`;
    }
    return readTime(entry, date);
  }
}
