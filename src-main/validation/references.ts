// What a network can be held against, at any point of its region.
import type { Place } from '../../src-shared/api/network-check.ts';
import type { MethodSettings } from '../../src-shared/experiment/method-settings.ts';
import { bestValues, priceError } from '../../src-shared/finance/best-price.ts';
import { problemOf, type StoredNetwork } from '../../src-shared/finance/network.ts';
import type { Problem } from '../../src-shared/finance/problem.ts';
import { stateToday, eventKinds, isNote } from '../../src-shared/finance/products.ts';
import type { Valuation } from '../../src-shared/finance/results.ts';
import { RISK_FACTORS } from '../../src-shared/finance/risk-factors.ts';
import { afterTime } from '../../src-shared/finance/standing.ts';
import { parameterCount } from '../network/engines/engine.ts';
import { prepare, price } from '../pricing/price.ts';
import { quote } from '../pricing/sdbs/pricer.ts';
import { plainContext } from '../pricing/solver.ts';

export interface ReferenceValue {
  price: number;
  /** What it states of the price's error. */
  error: number;
  delta: (number | null)[];
  /** Of a sampled Δ. */
  deltaStderr?: (number | null)[];
}

export interface Reference {
  method: string;
  /** A rough cost of one point. Plans follow it and not the clock, so that a check repeats. */
  seconds: number;
  /** Undefined where the method has no answer. */
  at(place: Place, seed: number): Promise<ReferenceValue | undefined>;
}

/** Setting a problem up, and guarding its result. */
const OVERHEAD_SECONDS = { formula: 3e-4, other: 3e-3 };
/** The jet channels of a quote's error bar, and the time of one for each of the network's weights. */
const ERROR_BAR = { channels: 2 ** 20, seconds: 6e-10 };

/** The same contract, seen from other spots at a later time. A local vol stays as it is. */
export function problemAt({ market, option }: Problem, { time, spots, state }: Place): Problem {
  const moved = RISK_FACTORS.spot.moved(market, (_, asset) => spots[asset]);
  const seen = isNote(option) ? (state ?? stateToday(option)) : undefined;
  return afterTime({ market: moved, option }, time, seen);
}

function valueOf(valuation: Valuation): ReferenceValue {
  const { price, delta, stderr } = bestValues(valuation);
  return { price, error: priceError(valuation)?.size ?? 0, delta, deltaStderr: stderr?.delta };
}

export function methodReference(problem: Problem, settings: MethodSettings): Reference | undefined {
  const workAt = (here: Problem): number | undefined => {
    const work = prepare({ problem: here, settings });
    return typeof work === 'string' || work.refusal ? undefined : work.coreSeconds;
  };
  const today = workAt(problem);
  if (today === undefined) return undefined;
  return {
    method: settings.method,
    seconds:
      settings.method === 'exact' ? OVERHEAD_SECONDS.formula : today + OVERHEAD_SECONDS.other,
    async at(place, seed) {
      const here = problemAt(problem, place);
      if (workAt(here) === undefined) return undefined;
      return valueOf((await price({ problem: here, settings }, plainContext(seed))).valuation);
    },
  };
}

/** Monte Carlo on as many Sobol paths as fit the time, or else on the fewest. */
export function sampledReference(problem: Problem, seconds: number): Reference | undefined {
  const on = (paths: number): Reference | undefined =>
    methodReference(problem, { method: 'mc', sampler: 'sobol', paths });
  let paths = 2 ** 10;
  while (paths < 2 ** 22 && (on(2 * paths)?.seconds ?? Infinity) <= seconds) paths *= 2;
  return on(paths);
}

/** The cost of one point of a network's price and Δ. */
export function networkSeconds({ sizes, models, problem }: StoredNetwork): number {
  const channels = problem.market.spots.length + 2;
  return models.length * channels * (parameterCount(sizes) + 1000) * ERROR_BAR.seconds;
}

/** The network's own values with their sampled correction, in about this time. */
export function correctionReference(network: StoredNetwork, seconds: number): Reference {
  const share = eventKinds(problemOf(network).option).length > 0 ? 1 : 0.5;
  const full =
    share * ERROR_BAR.channels * (parameterCount(network.sizes) + 1000) * ERROR_BAR.seconds;
  const effort = Math.min(Math.max(seconds / full, 1 / 64), 1);
  return {
    method: 'correction',
    seconds: effort * full,
    at(place) {
      const request = { ...place, errorBar: true, effort };
      const quoted = quote(network, request);
      return Promise.resolve(quoted.corrected && valueOf(quoted));
    },
  };
}
