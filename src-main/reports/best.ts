// Which result of a line is the best, when its lead is more than luck.
import { FORMULA_METHODS, isSampled } from '../../src-shared/experiment/method-settings.ts';
import { methodUsed } from '../../src-shared/finance/best-price.ts';
import type { Entry } from '../../src-shared/finance/measures.ts';
import { deviation, mean } from '../../src-shared/finance/repeats.ts';
import { groupBy } from '../../src-shared/group-by.ts';
import { pick } from './components.ts';
import { relativeError, type RelativeError } from './relative-error.ts';
import { seedsOf, type ValueSet } from './value-sets.ts';

export const BEST_NOTE =
  'The best is marked only where its lead is beyond the noise. Corrected values compete among themselves.';

/** The log of a result's typical error, and how far that may be off at 95%. */
interface Standing extends RelativeError {
  set: ValueSet;
  level: number;
  noise: number;
}

/** The 97.5% points of Student's t, from one degree of freedom. */
const STUDENT = [12.706, 4.303, 3.182, 2.776, 2.571, 2.447, 2.365, 2.306, 2.262, 2.228];
const student = (freedom: number): number => STUDENT.at(freedom - 1) ?? 1.96 + 2.6 / freedom;

/**
 * Errors are compared by their logs, as they scatter by a factor. A seed that lands closer than its
 * standard error was lucky, and gets no credit for it.
 */
function standingOf(set: ValueSet, reference: ValueSet, entry: Entry): Standing | [] {
  const relative = relativeError(set, reference, entry);
  if (!relative) return [];
  const truth = pick(reference.values, entry)!;
  const sizes = seedsOf(set).map(({ values, stderr }) =>
    Math.max(Math.abs(pick(values, entry)! - truth), pick(stderr, entry) ?? 0, Number.MIN_VALUE),
  );
  const logs = sizes.map(Math.log);
  // A lone network states no error, so all of its distance from the reference may be luck.
  const luck = pick(set.stderr, entry) ?? (isSampled(methodUsed(set.result)) ? sizes[0] : 0);
  const noise =
    logs.length > 1
      ? (student(logs.length - 1) * deviation(logs)) / Math.sqrt(logs.length)
      : Math.log1p((2 * luck) / sizes[0]);
  return { ...relative, set, level: mean(logs), noise };
}

/** The same formula again, by `auto` or in another experiment, does not compete. */
function competes(set: ValueSet, reference: ValueSet): boolean {
  const method = methodUsed(set.result);
  const isFormula = FORMULA_METHODS.some((name) => name === method);
  return set !== reference && !(isFormula && method === methodUsed(reference.result));
}

/** Those that the reference cannot resolve tie with the smallest rError. */
function winners(field: Standing[], unopposed: boolean): Standing[] {
  const least = Math.min(...field.map(({ error }) => error));
  const leaders = field.filter(({ error, unresolved }) => error === least || unresolved);
  const rest = field.filter((one) => !leaders.includes(one));
  if (rest.length === 0) return unopposed ? leaders : [];
  return leaders.filter(({ level, noise }) =>
    rest.every((other) => other.level - level > Math.hypot(noise, other.noise)),
  );
}

export function bestSets(
  sets: (ValueSet | undefined)[],
  reference: ValueSet | undefined,
  entry: Entry,
): Set<ValueSet | undefined> {
  const standings = sets.flatMap((set) =>
    set && reference && competes(set, reference) ? standingOf(set, reference, entry) : [],
  );
  if (reference?.added && standings.length === 1) return new Set();
  const fields = [...groupBy(standings, ({ set }) => set.corrected).values()];
  // With no rival in a whole line, the mark sets nothing against anything.
  const unopposed = fields.length === 1 && !standings.some(({ set }) => set.seeds);
  return new Set(fields.flatMap((field) => winners(field, unopposed)).map(({ set }) => set));
}
