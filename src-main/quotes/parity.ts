// Put-call parity: call − put = discount × (forward − strike).
import { LIMITS } from '../../src-shared/input/limits.ts';
import { sum } from '../math/vectors.ts';
import { inliers, median, weightedMean, type Noisy } from './robust.ts';

/** A call and a put of one expiry. `noise` is about how far their mids may be off. */
export interface Pair {
  strike: number;
  call: number;
  put: number;
  noise: number;
}

/** How far an expiry's rate is expected to lie from that of all, and that one from 0. */
const RATE_SCATTER = { term: 0.005, level: 0.1 };

/** From the strikes near the money, whose quotes are the freshest. */
export function forwardOf(pairs: Pair[], discount: number): number {
  const lean = ({ call, put }: Pair): number => Math.abs(call - put) / (call + put);
  const near = pairs
    .toSorted((one, other) => lean(one) - lean(other))
    .filter((pair, rank) => rank < 3 || lean(pair) < 0.7)
    .map(({ strike, call, put, noise }) => ({ value: strike + (call - put) / discount, noise }));
  const isKept = inliers(near);
  return weightedMean(near.filter((_, k) => isKept[k])).value;
}

/** The median slope between strikes half of the list apart (Theil 1950). The strikes rise. */
export function roughDiscount(pairs: Pair[]): number {
  const half = Math.ceil(pairs.length / 2);
  const slopes = pairs.slice(half).map((high, k) => {
    const low = pairs[k];
    return (low.call - low.put - high.call + high.put) / (high.strike - low.strike);
  });
  return median(slopes);
}

/** By weighted least squares, without the outliers. */
function rateOf(pairs: Pair[], years: number): Noisy | undefined {
  const rough = roughDiscount(pairs);
  const isKept = inliers(
    pairs.map(({ strike, call, put, noise }) => ({ value: call - put + rough * strike, noise })),
  );
  const kept = pairs.filter((_, k) => isKept[k]);
  const middle = weightedMean(kept.map(({ strike, noise }) => ({ value: strike, noise }))).value;
  const moment = sum(kept.map(({ strike, noise }) => ((strike - middle) / noise) ** 2));
  const discount =
    sum(
      kept.map(({ strike, call, put, noise }) => ((put - call) * (strike - middle)) / noise ** 2),
    ) / moment;
  if (kept.length < 2 || !(Math.abs(Math.log(discount)) < 0.5 * years + 0.05)) return undefined;
  return { value: -Math.log(discount) / years, noise: moment ** -0.5 / (discount * years) };
}

/** A zero rate for each expiry. A short one says little of its own, and leans on the others. */
export function impliedRates(expiries: { pairs: Pair[]; years: number }[]): Noisy[] {
  const own = expiries.map(({ pairs, years }) => rateOf(pairs, years));
  const usual = weightedMean([
    { value: 0, noise: RATE_SCATTER.level },
    ...own.flatMap((rate) =>
      rate ? { value: rate.value, noise: Math.hypot(rate.noise, RATE_SCATTER.term) } : [],
    ),
  ]);
  const prior = { value: usual.value, noise: Math.hypot(usual.noise, RATE_SCATTER.term) };
  return own.map((rate) => (rate ? weightedMean([rate, prior]) : prior));
}

/** Where the forwards point back to, today. The years rise. `carry` serves a lone forward. */
export function spotBehind(forwards: [years: number, forward: number][], carry: number): number {
  const [[first, nearest]] = forwards;
  const [later, farther] = forwards.find(([years]) => years > first + 0.2) ?? forwards.at(-1)!;
  const growth = later > first + 0.02 ? Math.log(farther / nearest) / (later - first) : carry;
  return Number(
    (
      nearest * Math.exp(-Math.max(Math.min(growth, LIMITS.rate), -LIMITS.rate) * first)
    ).toPrecision(6),
  );
}
