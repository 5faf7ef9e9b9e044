import type { ScenarioSet } from '../../src-shared/finance/scenario-set.ts';
import { isDate } from '../../src-shared/input/dates.ts';

const LEAST_WALK = 20;

/** Each level lies near the one before, and is as likely to have risen as to have fallen. */
function wanders(levels: number[]): boolean {
  const steps = levels.slice(1).map((level, k) => level - levels[k]);
  const turns = steps.filter((step, k) => step * steps[k - 1] < 0).length;
  const mean = levels.reduce((total, level) => total + level, 0) / levels.length;
  const squares = (values: number[], centre = 0): number =>
    values.reduce((total, value) => total + (value - centre) ** 2, 0);
  // For independent draws the ratio of the two is about 2 (von Neumann 1941).
  return turns > steps.length / 4 && squares(steps) < 0.7 * squares(levels, mean);
}

/** Read as levels, a price history makes a year's moves pass for a day's. */
export function historyWarning({ columns, rows, labels = [] }: ScenarioSet): string | undefined {
  const spots = [...columns.keys()].filter((c) => columns[c].parameter === 'spot');
  if (spots.length === 0 || rows.length < 3 || spots.some((c) => columns[c].isChange))
    return undefined;
  const isDated = labels.slice(0, 50).every((label) => /\D|^\d{8}$/.test(label) && isDate(label));
  const isWalk =
    rows.length >= LEAST_WALK && spots.every((c) => wanders(rows.flatMap((row) => row[c] ?? [])));
  if (!isWalk && !(isDated && labels.length > 0)) return undefined;
  return (
    "This looks like a price history, but each row was read as today's spots. " +
    `For a VaR from its daily returns, use "sdbs risk" with --history.`
  );
}
