// The value that a run solved for, as a headline and as lines of a table.
import type { Cell } from '../../src-shared/api/table.ts';
import { inWords } from '../../src-shared/api/wording.ts';
import type { Solve, Task } from '../../src-shared/experiment/experiment.ts';
import { assetName } from '../../src-shared/finance/words.ts';
import { formatValue, shownError } from '../../src-shared/finance/digits.ts';
import type { Problem } from '../../src-shared/finance/problem.ts';
import { deviation, mean } from '../../src-shared/finance/repeats.ts';
import type { Valuation } from '../../src-shared/finance/results.ts';
import { errorCell, stderrCell, textCell, valueCell } from './cells.ts';
import type { Line } from './lines.ts';
import { isBestOfTask, seedsOf, type ValueSet } from './value-sets.ts';

const AMOUNTS: Solve['for'][] = ['spot', 'notional', 'correlation', 'time', 'maturity'];

/** Such as "coupon" or "vol of SPX". */
export function solvedName(solve: Solve, { market }: Problem): string {
  const asset = solve.asset ? ` of ${assetName(market, solve.asset - 1)}` : '';
  return inWords(solve.for).toLowerCase() + asset;
}

export function solvedHeadline(
  { solve, problem }: Task,
  { solved }: Valuation,
): { name: string; value: string; error: string } | undefined {
  if (!solve || !solved) return undefined;
  const isAmount =
    AMOUNTS.includes(solve.for) || (solve.for === 'strike' && !problem.option.fixings);
  const [scale, unit] = isAmount ? [1, ''] : [100, '%'];
  const [value, size] = [scale * solved.value, scale * solved.stderr];
  const error = shownError(value, size);
  return {
    name: `Solved ${solvedName(solve, problem)}`,
    value: formatValue(value, size) + unit,
    error: error && `± ${error}${unit}`,
  };
}

/** Every price is the target, so the methods differ here. */
export function solvedLines(
  sets: (ValueSet | undefined)[],
  reference: ValueSet | undefined,
  digits?: number,
): Line[] {
  const task = sets.find((set) => set?.task.solve)?.task;
  if (!task?.solve) return [];
  const quantity = `Solved ${solvedName(task.solve, task.problem)}`;
  const truth = reference?.result.solved;
  const line = (
    measure: string,
    cellOf: (values: number[], stderr: number) => Cell | false,
  ): Line[] => {
    const cells = sets.map((set) => {
      if (!set?.result.solved || !isBestOfTask(set)) return false;
      return cellOf(
        seedsOf(set).map(({ result }) => result.solved!.value),
        set.result.solved.stderr,
      );
    });
    return cells.some(Boolean)
      ? [{ quantity, measure, cells: cells.map((cell) => cell || textCell('')) }]
      : [];
  };
  const isRepeated = sets.some((set) => set?.seeds);
  return [
    ...line(isRepeated ? 'mean' : 'value', (values, stderr) =>
      valueCell(mean(values), stderr, digits),
    ),
    ...line('deviation', (values) => values.length > 1 && stderrCell(deviation(values))),
    ...line('stderr', (_, stderr) => stderr > 0 && stderrCell(stderr)),
    ...line(isRepeated ? 'mean rError' : 'rError', (values) => {
      if (!truth?.value) return false;
      const miss = mean(values.map((value) => Math.abs(value - truth.value)));
      return errorCell(miss / Math.abs(truth.value), miss > 0 && miss < 2 * truth.stderr);
    }),
  ];
}
