// A term sheet gives an autocall as a level, a step and a first date. A file lists every level.
import { today } from '../../../src-shared/experiment/calendar.ts';
import { dateFault } from '../../../src-shared/input/dates.ts';
import type { OptionFields } from '../../../src-shared/experiment/experiment.ts';
import { readMaturity, readSchedule } from '../../../src-shared/experiment/times.ts';
import { LIMITS } from '../../../src-shared/input/limits.ts';
import { parseFraction, parseNumber } from '../../../src-shared/input/numbers.ts';
import type { Draft } from './draft.ts';
import { asMeant } from './percentages.ts';
import { readScheduleText } from './terms.ts';

export interface StepDown {
  level: number;
  step: number;
  /** The first observation that can call, counted from 1. */
  first: number;
}

type Levels = (number | null)[];

/** Without the binary noise of a subtraction. */
const tidy = (level: number): number => Number(level.toFixed(12));

export function levelsOf({ level, step, first }: StepDown, count: number): Levels {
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

/** With the listed dates that are past. Undefined while the schedule is at fault. */
export function observationCount({ terms, date }: Draft): number | undefined {
  const ignore = (): void => undefined;
  const time = (text: number | string): number | string => parseNumber(String(text)) ?? text;
  const from = date.trim() || today();
  if (dateFault(from)) return undefined;
  const maturity = readMaturity(time(terms.maturity.trim()), from, ignore);
  const { every, times } = readScheduleText(terms.observations);
  const fields = { every: every && time(every), times: times?.map(time) };
  const read =
    maturity && readSchedule('observations', fields, maturity, LIMITS.observations, ignore);
  return read && read.past + read.times.length;
}

/** The single level that was typed. Undefined for a list or a blank, which take no step. */
export function singleCallLevel({ terms }: Draft): number | undefined {
  return parseFraction(asMeant('autocall', terms.autocall));
}

/** A step of a whole fixing or more can only be a percentage. */
export function typedStep({ stepDown }: Draft): number | undefined {
  return parseFraction(asMeant('coupon', stepDown.trim() || '0'));
}

/** The levels that the three fields give, when the step or the first date is filled in. */
export function steppedLevels(draft: Draft): Levels | undefined {
  if (!draft.stepDown.trim() && !draft.firstCall.trim()) return undefined;
  const [level, step, count] = [singleCallLevel(draft), typedStep(draft), observationCount(draft)];
  const first = parseNumber(draft.firstCall.trim() || '1');
  if (level === undefined || step === undefined || !first || !count) return undefined;
  return levelsOf({ level, step, first }, count);
}
