import { isNote } from '../../../../src-shared/finance/products.ts';
import { range } from '../../../math/vectors.ts';
import type { PathEngine } from '../../paths/engine.ts';
import type { StopRule } from '../../paths/payments.ts';
import { mean } from '../../statistics.ts';
import { Predictor, regress, type Regression } from '../regression.ts';
import { choiceVariablesOf } from './choice-variables.ts';

/** A date's fit on all of its paths, and then a closer one on those within `band` of the choice. */
export interface DateRule {
  wide: Regression;
  near: Regression | null;
  band: number;
}

/** The share of a date's paths that the closer fit takes. */
const NEAR_SHARE = 0.5;
/** A choice is kept as its path, what stopping pays, what it and its hedge had gained, its scale and its variables. */
const [PATH, NOW, PAID, HEDGED, SCALE, VARIABLES] = [0, 1, 2, 3, 4, 5];

/** The value of going on less that of stopping, both over the scale. */
class Margin {
  private readonly wide: Predictor;
  private readonly near: Predictor | null;
  private readonly band: number;

  constructor({ wide, near, band }: DateRule, main: number) {
    this.wide = new Predictor(wide, main);
    this.near = near && new Predictor(near, main);
    this.band = band;
  }

  at(values: Float64Array, start: number, now: number): number {
    const margin = this.wide.at(values, start) - now;
    return this.near && Math.abs(margin) < this.band ? this.near.at(values, start) - now : margin;
  }
}

/** The holder stops where going on is worth less, and the issuer where it costs more. */
const sideOf = ({ problem }: PathEngine): number => (isNote(problem.option) ? 1 : -1);

export function ruleFrom(rules: (DateRule | null)[], engine: PathEngine): StopRule {
  const [variables, side] = [choiceVariablesOf(engine), sideOf(engine)];
  const margins = rules.map((rule) => rule && new Margin(rule, variables.main));
  return (date, levels, path, now, state) => {
    const margin = margins[date];
    if (!margin) return false;
    const scale = variables.describe(date, levels, path, now, state);
    return scale > 0 && side * margin.at(variables.values, 0, now / scale) >= 0;
  };
}

/** Follows paths on which nobody stops and records each choice, then goes back over those. Yields its work. */
export function* fitRules(
  engine: PathEngine,
  paths: number,
  seed: number,
): Generator<number, (DateRule | null)[]> {
  const [variables, side] = [choiceVariablesOf(engine), sideOf(engine)];
  const { values, main } = variables;
  const width = VARIABLES + values.length;
  const recorded = engine.dates.times.map(() => ({ choices: new Float64Array(0), end: 0 }));
  // By path, under the rule from the date at hand on.
  const [totals, hedges] = [new Float64Array(paths), new Float64Array(paths)];
  let first = 0;
  const payments = engine.payments((date, levels, path, now, state) => {
    const scale = variables.describe(date, levels, path, now, state);
    const hedged = hedges[first + path];
    hedges[first + path] += variables.hedgeGain(date, levels, path);
    if (scale === 0) return false;
    const own = recorded[date];
    if (own.end === own.choices.length) {
      const longer = new Float64Array(Math.min(2 * own.end + 256 * width, paths * width));
      longer.set(own.choices);
      own.choices = longer;
    }
    const { choices, end } = own;
    choices[end + PATH] = first + path;
    choices[end + NOW] = now;
    choices[end + PAID] = payments.paid[path];
    choices[end + HEDGED] = hedged;
    choices[end + SCALE] = scale;
    for (let v = 0; v < values.length; v++) choices[end + VARIABLES + v] = values[v];
    own.end += width;
    return false;
  });
  const tally = new Float64Array(payments.tallyLength);
  for (; first < paths; first += engine.paths) {
    const count = Math.min(engine.paths, paths - first);
    payments.pay(engine.levels(seed, 0, first), [0, count], tally);
    totals.set(payments.paid.subarray(0, count), first);
    yield 20 * engine.paths * recorded.length;
  }

  const rules: (DateRule | null)[] = [];
  const rows = new Float64Array(paths * values.length);
  for (let own; (own = recorded.pop()); yield 60 * paths) {
    const { choices, end } = own;
    const starts = range(end / width).map((c) => c * width);
    const fitOn = (some: number[]): Regression | null => {
      some.forEach((at, c) => {
        for (let v = 0; v < values.length; v++)
          rows[c * values.length + v] = choices[at + VARIABLES + v];
      });
      const since = (sums: Float64Array, before: number) => (c: number) =>
        (sums[choices[some[c] + PATH]] - choices[some[c] + before]) / choices[some[c] + SCALE];
      const samples = { count: some.length, variables: rows, width: values.length, main };
      const targetOf = since(totals, PAID);
      const fit = regress({ ...samples, targetOf, hedgeOf: since(hedges, HEDGED) });
      if (fit || some !== starts || some.length === 0) return fit;
      // Too few for a curve still give a level, which is better than never stopping.
      const zeros = Array.from(values, () => 0);
      return {
        centres: zeros,
        factors: zeros,
        coefficients: [mean(some.map((_, c) => targetOf(c)))],
      };
    };
    const marginsBy = (rule: DateRule): number[] => {
      const margin = new Margin(rule, main);
      return starts.map((at) =>
        margin.at(choices, at + VARIABLES, choices[at + NOW] / choices[at + SCALE]),
      );
    };
    const wide = fitOn(starts);
    rules.unshift(null);
    if (!wide) continue;
    const gaps = marginsBy({ wide, near: null, band: 0 }).map(Math.abs);
    // A few thousand of them place the band well enough.
    const few = Float64Array.from(gaps.slice(0, 2048)).sort();
    const band = few[Math.floor(NEAR_SHARE * few.length)];
    rules[0] = { wide, band, near: fitOn(starts.filter((_, c) => gaps[c] < band)) };
    marginsBy(rules[0]).forEach((margin, c) => {
      if (side * margin < 0) return;
      const at = starts[c];
      totals[choices[at + PATH]] = choices[at + PAID] + choices[at + NOW];
      hedges[choices[at + PATH]] = choices[at + HEDGED];
    });
  }
  return rules;
}
