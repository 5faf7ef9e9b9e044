// A family is one training over `ranges` of markets. Its error needs no reference price: what it
// misses in a market is its own correction there.
import type { SdbsSettings } from '../../../../src-shared/experiment/method-settings.ts';
import type { FlatMarket, Market } from '../../../../src-shared/finance/market.ts';
import type { Problem, Product } from '../../../../src-shared/finance/problem.ts';
import { isNote } from '../../../../src-shared/finance/products.ts';
import type { Valuation } from '../../../../src-shared/finance/results.ts';
import { describeMeasuredError } from '../../../../src-shared/finance/scenario-ranges.ts';
import { fullRanges, type MeasuredError } from '../../../../src-shared/finance/scenario-ranges.ts';
import { dot } from '../../../math/vectors.ts';
import type { Order, Priced, RunContext, Solver } from '../../solver.ts';
import { mean } from '../../statistics.ts';
import { withWarnings, type Estimate, type Member } from '../ensemble.ts';
import { upgraded } from '../released-parts.ts';

/** A member of a family has both. It is also the checkpoint, once its training is over. */
export interface Measured {
  /** What it misses in each measured scenario, over the notional or the underlying's value. */
  misses?: number[];
  /** Its values in each of the cases that share the training. */
  cases?: Estimate[];
}

/** One trained member, in the other markets of its family. */
export interface MemberChecks {
  scenarios: number;
  /** The scenarios depend on the task's seed alone, so all members meet the same ones. */
  missIn(scenario: number): number;
  estimateIn(caseIndex: number): Estimate | Promise<Estimate>;
}

export interface Family<Kind extends Product, Quoted extends Market = FlatMarket> {
  /** A measured error past this earns a warning. */
  poor: number;
  checks(
    order: Order<SdbsSettings, Kind, Quoted>,
    member: Member,
    index: number,
    context: RunContext,
  ): MemberChecks;
}

/** The share of the time that comes after the training, for progress alone. */
const CHECKS_SHARE = 0.12;

/** The family's price is the mean of its members. */
function measuredError({ option }: Problem, parts: Measured[]): MeasuredError | undefined {
  const misses = parts[0].misses?.map((_, k) => mean(parts.map((it) => it.misses?.[k] ?? NaN)));
  if (!misses?.length) return undefined;
  return {
    scenarios: misses.length,
    rms: Math.sqrt(dot(misses, misses) / misses.length),
    worst: Math.max(...misses.map(Math.abs)),
    ...(isNote(option) && { of: 'notional' }),
  };
}

/** The same solver, which with `ranges` also measures each member and values the order's cases. */
export function withFamilies<Part extends Member, Kind extends Product, Quoted extends Market>(
  solver: Solver<SdbsSettings, Part, Kind, Quoted>,
  family: Family<Kind, Quoted>,
): Solver<SdbsSettings, Part & Measured, Kind, Quoted> {
  type Asked = Order<SdbsSettings, Kind, Quoted>;

  async function runPart(
    order: Asked,
    index: number,
    context: RunContext,
  ): Promise<Part & Measured> {
    if (!order.settings.ranges) return solver.runPart(order, index, context);
    const saved = context.checkpoint as (Part & Measured) | undefined;
    const member: Part & Measured = saved?.misses
      ? upgraded(saved)
      : await solver.runPart(order, index, {
          ...context,
          progress: (fraction, snapshot) =>
            context.progress(fraction * (1 - CHECKS_SHARE), snapshot),
        });
    const [misses, cases] = [(member.misses ??= []), (member.cases ??= [])];
    const checks = family.checks(order, member, index, context);
    const total = checks.scenarios + (order.cases?.length ?? 0);
    while (misses.length + cases.length < total) {
      if (misses.length < checks.scenarios) misses.push(checks.missIn(misses.length));
      else cases.push(await checks.estimateIn(cases.length));
      const left = 1 - (misses.length + cases.length) / total;
      await context.progress(1 - CHECKS_SHARE * left, () => member);
    }
    if (misses.every(Number.isFinite)) return member;
    throw new Error('Training diverged: the network overflows in its ranges.');
  }

  function combine(order: Asked, saved: (Part & Measured)[]): Priced {
    const parts = saved.map(upgraded);
    const centre = solver.combine(order, parts);
    if (!order.settings.ranges) return centre;
    const ranges = fullRanges(order.settings.ranges);
    const error = measuredError(order.problem, parts);
    const isPoor = error && error.worst > family.poor;
    const stated = (valuation: Valuation): Valuation =>
      withWarnings(
        { ...valuation, settings: centre.valuation.settings, ...(error && { familyError: error }) },
        isPoor ? [`The family is poorly trained. ${describeMeasuredError(error)}`] : [],
      );
    const cases = order.cases?.map((problem, c) => {
      const members = parts.map(({ numbers, engine, device, warnings, cases: own = [] }) => {
        return { numbers, engine, device, warnings, ...own[c] } as Part;
      });
      return stated(solver.combine({ ...order, problem }, members).valuation);
    });
    return {
      valuation: stated(centre.valuation),
      network: centre.network && { ...centre.network, ranges, ...(error && { error }) },
      ...(cases && { cases }),
    };
  }

  return { ...solver, runPart, combine };
}
