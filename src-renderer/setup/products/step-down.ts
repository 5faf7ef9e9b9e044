// A term sheet gives an autocall as a level, a step and a first date. A file lists every level.
import type { OptionFields } from '../../../src-shared/experiment/experiment.ts';

export interface StepDown {
  level: number;
  step: number;
  /** The first observation that can call, counted from 1. */
  first: number;
}

/** Without the binary noise of a subtraction. */
export const tidy = (level: number): number => Number(level.toFixed(12));

export function levelsOf({ level, step, first }: StepDown, count: number): (number | null)[] {
  return Array.from({ length: count }, (_, k) =>
    k + 1 < first ? null : tidy(level - (k + 1 - first) * step),
  );
}

/** The three numbers that give exactly these levels, if any do. */
export function stepDownOf(levels: OptionFields['autocall']): StepDown | undefined {
  if (!Array.isArray(levels)) return undefined;
  const first = levels.findIndex((level) => level !== null) + 1;
  if (first === 0) return undefined;
  const level = levels[first - 1] ?? 0;
  const found = { level, step: tidy(level - (levels[first] ?? level)), first };
  return levelsOf(found, levels.length).every((one, k) => one === levels[k]) ? found : undefined;
}
