import type { Effort, LivePrice } from '../../../src-shared/api/ticket.ts';
import type { Solve } from '../../../src-shared/experiment/experiment.ts';
import { solvedProblem } from '../../../src-shared/experiment/solve.ts';
import { priceError } from '../../../src-shared/finance/best-price.ts';
import { modelKindOf } from '../../../src-shared/finance/market.ts';
import { riskMeasuresOf } from '../../../src-shared/finance/measures.ts';
import type { Problem } from '../../../src-shared/finance/problem.ts';
import { InputError } from '../../../src-shared/input/input-error.ts';
import { prepare, price, type PriceRequest } from '../price.ts';
import { plainContext, type RunContext } from '../solver.ts';
import { priceRoughly, standInFor, type StandIn } from './stand-ins.ts';

type Asked = Omit<PriceRequest, 'settings'>;

export interface Cores {
  threads: number;
  /** What the full effort would get. */
  allThreads: number;
}

/** In seconds of one core: what `auto` may take, and what a rough figure takes in its place. */
const BUDGETS: Record<Effort, { auto: number; rough: number }> = {
  instant: { auto: 0.08, rough: 0.04 },
  refined: { auto: 6, rough: 3 },
  full: { auto: Infinity, rough: 0 },
};
/** A method's cost is an estimate, so `auto` is given up once it has taken this many budgets. */
const OVERRUN = 2.25;

/** Of the budget, for the price with no skew, which is only there to compare. */
const FLAT_SHARE = 0.25;
const PRICES_TO_SOLVE = 3;
/** A refined price whose error is a smaller share of it is not called rough. */
const CLOSE = 1e-4;

class OutOfTime extends Error {}

function endingAfter(seconds: number, context: RunContext): RunContext {
  const deadline = performance.now() + 1000 * seconds;
  return {
    ...context,
    progress: () =>
      performance.now() > deadline ? Promise.reject(new OutOfTime()) : Promise.resolve(),
  };
}

/** The seconds come on top of what even the fewest paths cost, such as setting up a model. */
function standInWithin(asked: Asked, seconds: number): StandIn | undefined {
  const quickest = standInFor(asked, 0);
  return quickest && standInFor(asked, quickest.coreSeconds + seconds);
}

/** By `auto`, or a rough figure where that would take more than the effort. */
async function quote(
  asked: Asked,
  effort: Effort,
  { threads, allThreads }: Cores,
  share = 1,
): Promise<LivePrice> {
  const request = { ...asked, settings: { method: 'auto' } } as const;
  const work = prepare(request);
  if (typeof work === 'string') throw new InputError('', work);
  // One seed for every request, so that a sampled price moves smoothly with its inputs.
  const context = plainContext(1, threads);
  const budget = BUDGETS[effort];
  const { coreSeconds } = work;
  const prices = asked.solve ? PRICES_TO_SOLVE : 1;
  const standIn =
    effort === 'full' ? undefined : standInWithin(asked, (share * budget.rough) / prices);

  if (!standIn || coreSeconds <= share * budget.auto) {
    try {
      // A search that is cut short could miss its solution.
      const isLimited = standIn && !asked.solve;
      const limited = isLimited ? endingAfter(OVERRUN * budget.auto, context) : context;
      const { valuation } = await price(request, limited);
      return { valuation, method: valuation.chosen ?? 'auto' };
    } catch (error) {
      if (!standIn || !(error instanceof OutOfTime)) throw error;
    }
  }
  const rough: LivePrice['rough'] =
    effort === 'instant'
      ? { next: 'refined', seconds: Math.min(coreSeconds, BUDGETS.refined.auto) }
      : { next: 'full', seconds: coreSeconds / (work.threaded ? allThreads : 1) };
  const { settings } = standIn;
  const valuation = asked.solve
    ? (await price({ ...asked, settings }, context)).valuation
    : await priceRoughly(asked, settings, context);
  const error = priceError(valuation)?.size ?? Infinity;
  const isClose = effort === 'refined' && error < CLOSE * Math.abs(valuation.price);
  return { valuation, method: settings.method, ...(!isClose && { rough }) };
}

/** The price and all of its risk. Under local vol, also the price with no skew. */
export async function livePrice(
  problem: Problem,
  effort: Effort,
  cores: Cores,
  solve?: Solve,
): Promise<LivePrice> {
  const measures = riskMeasuresOf('all', problem.market);
  const live = await quote({ problem, measures, solve }, effort, cores);
  const { market, option } = solvedProblem({ problem, solve }, live.valuation);
  if (modelKindOf(market) !== 'local-vol' || option.standing?.ended) return live;
  const flat = { option, market: { ...market, model: 'black-scholes' as const } };
  const { valuation } = await quote(
    { problem: flat },
    effort === 'full' ? 'refined' : effort,
    cores,
    FLAT_SHARE,
  );
  return { ...live, withoutSkew: valuation };
}
