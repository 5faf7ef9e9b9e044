import { counted, inWords } from '../api/wording.ts';
import { contractName } from '../finance/describe.ts';
import { LIMITS } from '../input/limits.ts';
import type { Experiment, Task } from './experiment.ts';

/** An experiment's name when its file gives none. */
export const UNTITLED = 'Untitled';

/** The user's name for a run, or else its first contract's. */
export function nameFor({ name, trades }: Experiment, tasks: Task[]): string {
  if (name !== UNTITLED) return name;
  if (trades) return `Book of ${counted(trades.length, 'trade')}`;
  const others = new Set(tasks.map((task) => task.case)).size - 1;
  const more = others > 0 ? `, and ${others} more case${others > 1 ? 's' : ''}` : '';
  const [{ problem, solve }] = tasks;
  // The written value of a solved term is only where the search starts.
  const [contract] = contractName(problem).split(/, (?=strike|coupon)/);
  const what = solve
    ? `${contract}, solved for the ${inWords(solve.for).toLowerCase()}`
    : contractName(problem);
  return (what + more).slice(0, LIMITS.labelLength).trim();
}
