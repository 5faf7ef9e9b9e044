// The numbers of one case, before they are laid out.
import type { Cell, TableOptions } from '../../src-shared/api/table.ts';
import { isDone } from '../../src-shared/finance/best-price.ts';
import { bestSets } from './best.ts';
import { secondsCell, stderrCell, textCell, valueCell } from './cells.ts';
import { componentsOf, pick, quantitiesOf, quoteComponents, type Component } from './components.ts';
import { earlyExerciseLines, outlookLines, type ContractLine } from './contract-lines.ts';
import { absentCell, relativeErrorCell, worst } from './relative-error.ts';
import { referenceOf, type CaseResults, type Series } from './result-set.ts';
import { solvedLines } from './solved.ts';
import { deviationOf, errorOf, isBestOfTask, type ValueSet } from './value-sets.ts';

/** One measure of one quantity in one case, with a cell for each series. */
export interface Line {
  quantity: string;
  measure: string;
  cells: Cell[];
}

/** What the lines of values and of rErrors are called, on one seed and on several. */
const ONE_SEED = { value: 'value', error: 'rError' };
const SEEDS = { value: 'mean', error: 'mean rError' };
export const MAIN_MEASURES = [ONE_SEED, SEEDS];
export const TIME = { quantity: 'Time', measure: 'seconds' };
/** The lines that any quantity may have, in their order. */
export const COMMON_MEASURES = [
  'value',
  'mean',
  'deviation',
  'stderr',
  'spread',
  'rError',
  'mean rError',
  'worst rError',
  'seconds',
];

function componentLines(
  sets: (ValueSet | undefined)[],
  reference: ValueSet | undefined,
  component: Component,
  { show = 'both', digits, stderr = true, across }: TableOptions,
  repeated: boolean,
): Line[] {
  const line = (measure: string, cells: Cell[]): Line => ({
    quantity: component.label,
    measure,
    cells,
  });
  const values = sets.map((set) => {
    const value = pick(set?.values, component);
    if (!set || value === undefined) return absentCell(set, component);
    const scatter = deviationOf(set, component);
    return valueCell(value, scatter ?? errorOf(set, component, reference), digits);
  });
  const errorCells = (over?: typeof worst): Cell[] =>
    sets.map((set, i) =>
      show === 'both' && values[i].value === null
        ? textCell('')
        : relativeErrorCell(set, reference, component, over),
    );
  const errors = errorCells();
  const best = bestSets(sets, reference, component);
  sets.forEach((set, i) => {
    if (best.has(set)) values[i].best = errors[i].best = true;
    // In the fixed grid, no heading says which method `auto` chose.
    const choice = !across && set?.result.chosen ? [`Priced by ${set.result.chosen}.`] : [];
    const warnings = set?.corrected ? [] : [...choice, ...(set?.result.warnings ?? [])];
    if (component.quantity === 'price' && warnings.length > 0) {
      (show === 'errors' ? errors : values)[i].note = warnings.join(' ');
    }
  });
  const sizeLine = (measure: string, sizeOf: (set?: ValueSet) => number | undefined): Line[] => {
    const sizes = sets.map(sizeOf);
    if (sizes.every((size) => size === undefined)) return [];
    return [
      line(
        measure,
        sizes.map((size) => (size === undefined ? textCell('') : stderrCell(size))),
      ),
    ];
  };
  const names = repeated ? SEEDS : ONE_SEED;
  const valueLines = [
    line(names.value, values),
    ...sizeLine('deviation', (set) => deviationOf(set, component)),
    ...(stderr ? (['stderr', 'spread'] as const) : []).flatMap((measure) =>
      sizeLine(measure, (set) => pick(set?.[measure], component)),
    ),
  ];
  // With no reference there are no rErrors to show, so the values stand in for them.
  if (show === 'values' || !reference) return valueLines;
  const errorLines = [
    line(names.error, errors),
    ...(repeated ? [line('worst rError', errorCells(worst))] : []),
  ];
  return show === 'errors' ? errorLines : [...valueLines, ...errorLines];
}

function filled(lines: ContractLine[], sets: (ValueSet | undefined)[], digits?: number): Line[] {
  return lines.flatMap((line) => {
    const cells = sets.map((set) =>
      set && isBestOfTask(set) && isDone(set.result) ? line.cellOf(set.result, digits) : undefined,
    );
    if (!cells.some(Boolean)) return [];
    const { quantity, measure } = line;
    return { quantity, measure, cells: cells.map((cell) => cell ?? textCell('')) };
  });
}

export function componentsFor(
  { problem, sets }: CaseResults,
  options: TableOptions,
  withQuotes = false,
): Component[] {
  const asked = quantitiesOf([...sets.values()].map(({ task }) => task));
  const { quantities = asked } = options;
  const quotes =
    withQuotes && quantities.includes('vegaMap') ? quoteComponents(problem.market) : [];
  return [...componentsOf(problem.market, quantities), ...quotes];
}

export function caseLines(
  caseResults: CaseResults,
  series: Series[],
  options: TableOptions,
): Line[] {
  const { show, digits, stderr = true, across, quantities } = options;
  const sets = series.map((one) => caseResults.sets.get(one));
  const reference = referenceOf(caseResults);
  const repeated = series.some((one) => one.repeated);
  const withValues = (lines: ContractLine[]): Line[] =>
    show === 'errors' && reference ? [] : filled(lines, sets, digits);
  // A reader has the vega map as a table of its own, and a program finds each quote here.
  const withQuotes = !across || quantities !== undefined;
  const lines = componentsFor(caseResults, options, withQuotes).flatMap((component) => [
    ...componentLines(sets, reference, component, options, repeated),
    ...withValues(component.quantity === 'price' ? earlyExerciseLines(stderr) : []),
  ]);
  if (!quantities) lines.unshift(...solvedLines(sets, reference, digits));
  // A reader has the chances by date in the note's schedule.
  if (!quantities) lines.push(...withValues(outlookLines(caseResults.problem, !across)));
  if (options.timings === false) return lines;
  const cells = sets.map((set) => {
    const seconds = set?.result.status === 'done' ? set.result.seconds : undefined;
    return seconds === undefined ? textCell('') : secondsCell(seconds);
  });
  return [...lines, { ...TIME, cells }];
}
