import { isNote } from '../../../../src-shared/finance/products.ts';
import { dot, range } from '../../../math/vectors.ts';
import { PathEngine } from '../../paths/engine.ts';
import type { StopRule } from '../../paths/payments.ts';
import { affordableScaling, Basis } from '../basis.ts';
import type { Regression } from '../fit.ts';
import { LeastSquares } from '../least-squares.ts';
import { choiceVariablesOf } from './choice-variables.ts';

/** A date's fit on all of its paths, and then a closer one on those within `band` of the choice. */
export interface DateRule {
  wide: Regression;
  near?: Regression;
  band: number;
}

/** The share of a date's paths that the closer fit takes. */
const NEAR_SHARE = 0.5;
/** A choice is stored as its path, what stopping pays, what was paid before, its scale and its variables. */
const [PATH, NOW, BEFORE, SCALE, VARIABLES] = [0, 1, 2, 3, 4];

function predictor(
  { coefficients, ...scaling }: Regression,
  main: number,
): (values: Float64Array, start: number) => number {
  const basis = new Basis(scaling, main);
  const [terms, weights] = [new Float64Array(basis.size), Float64Array.from(coefficients)];
  return (values, start) => (basis.evaluate(values, start, terms), dot(terms, weights));
}

/** The value of going on less that of stopping, both over the scale. */
function marginOf(
  { wide, near, band }: DateRule,
  main: number,
): (values: Float64Array, start: number, now: number) => number {
  const [first, second] = [wide, near].map((it) => it && predictor(it, main));
  return (values, start, now) => {
    const margin = first!(values, start) - now;
    return second && Math.abs(margin) < band ? second(values, start) - now : margin;
  };
}

/** The holder stops where going on is worth less, and the issuer where it costs more. */
const stopsAt = (margin: number, { problem }: PathEngine): boolean =>
  isNote(problem.option) ? margin > 0 : margin <= 0;

export function ruleFrom(rules: (DateRule | null)[], engine: PathEngine): StopRule {
  const variables = choiceVariablesOf(engine);
  const margins = rules.map((rule) => rule && marginOf(rule, variables.main));
  return (date, levels, path, now, state) => {
    const margin = margins[date];
    if (!margin) return false;
    const scale = variables.describe(date, levels, path, now, state);
    return stopsAt(margin(variables.values, 0, now / scale), engine);
  };
}

function regression(
  choices: Float64Array,
  starts: number[],
  count: number,
  main: number,
  targetAt: (start: number) => number,
): Regression | undefined {
  const rows = new Float64Array(starts.length * count);
  starts.forEach((start, c) => {
    for (let v = 0; v < count; v++) rows[c * count + v] = choices[start + VARIABLES + v];
  });
  const scaling = affordableScaling(rows, starts.length, count, main);
  if (!scaling) return undefined;
  const basis = new Basis(scaling, main);
  const fit = new LeastSquares(basis.size);
  starts.forEach((start, c) => {
    basis.evaluate(rows, c * count, fit.row);
    fit.row[basis.size] = targetAt(start);
    fit.add();
  });
  return { ...scaling, coefficients: fit.solve() };
}

/** Follows paths on which nobody stops and records each choice, then goes back over those. Yields its work. */
export function* fitRules(
  engine: PathEngine,
  paths: number,
  seed: number,
): Generator<number, (DateRule | null)[]> {
  const variables = choiceVariablesOf(engine);
  const { values, main } = variables;
  const width = VARIABLES + values.length;
  const size = engine.motions.job.paths;
  const recorded = engine.dates.times.map(() => ({ choices: new Float64Array(0), end: 0 }));
  const totals = new Float64Array(paths);
  let first = 0;
  const payments = engine.payments((date, levels, path, now, state) => {
    const own = recorded[date];
    if (own.end === own.choices.length) {
      const longer = new Float64Array(Math.min(2 * own.end + 256 * width, paths * width));
      longer.set(own.choices);
      own.choices = longer;
    }
    const { choices, end } = own;
    choices[end + PATH] = first + path;
    choices[end + NOW] = now;
    choices[end + BEFORE] = payments.paid[path];
    choices[end + SCALE] = variables.describe(date, levels, path, now, state);
    for (let v = 0; v < values.length; v++) choices[end + VARIABLES + v] = values[v];
    own.end += width;
    return false;
  });
  const tally = new Float64Array(payments.tallyLength);
  for (; first < paths; first += size) {
    const levels = engine.levels(seed, 0, first);
    const count = Math.min(size, paths - first);
    payments.pay(levels, [0, count], tally);
    totals.set(payments.paid.subarray(0, count), first);
    yield 20 * size * recorded.length;
  }

  const rules: (DateRule | null)[] = [];
  for (let own; (own = recorded.pop()); yield 60 * paths) {
    const { choices, end } = own;
    const starts = range(end / width).map((c) => c * width);
    const fitOn = (some: number[]): Regression | undefined =>
      regression(
        choices,
        some,
        values.length,
        main,
        (at) => (totals[choices[at + PATH]] - choices[at + BEFORE]) / choices[at + SCALE],
      );
    const marginsBy = (rule: DateRule): Float64Array => {
      const margin = marginOf(rule, main);
      return Float64Array.from(starts, (at) =>
        margin(choices, at + VARIABLES, choices[at + NOW] / choices[at + SCALE]),
      );
    };
    const wide = fitOn(starts);
    const gaps = wide && marginsBy({ wide, band: 0 }).map(Math.abs);
    const band = gaps?.toSorted()[Math.floor(NEAR_SHARE * starts.length)] ?? 0;
    const rule = wide
      ? { wide, band, near: fitOn(starts.filter((_, c) => gaps![c] < band)) }
      : null;
    rules.unshift(rule);
    if (!rule) continue;
    marginsBy(rule).forEach((margin, c) => {
      const at = starts[c];
      if (stopsAt(margin, engine))
        totals[choices[at + PATH]] = choices[at + BEFORE] + choices[at + NOW];
    });
  }
  return rules;
}
