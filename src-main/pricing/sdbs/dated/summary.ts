import { joinGreeks } from '../../../../src-shared/finance/measures.ts';
import type { FlatProblem } from '../../../../src-shared/finance/problem.ts';
import type {
  Bounds,
  Corrected,
  Greeks,
  Valuation,
} from '../../../../src-shared/finance/results.ts';
import { deviation, mean, pooledError, pooledGreeks } from '../../statistics.ts';
import { formsFor } from './period-networks.ts';
import type { Sampled } from './sampling/sampler.ts';

/** The relative miss past which the networks count as poorly trained. */
const POOR = { price: 3e-3, delta: 3e-2 } as const;
const SINGULAR =
  "The market is nearly singular, so the Greeks are the networks' own, and are unchecked. The price is checked.";

function pooledBounds(all: NonNullable<Sampled['bounds']>[]): Bounds {
  const of = (key: keyof Bounds): number[] => all.map((bounds) => bounds[key]);
  return {
    lower: mean(of('lower')),
    lowerStderr: pooledError(of('lowerStderr')),
    upper: mean(of('upper')),
    upperStderr: pooledError(of('upperStderr')),
  };
}

/** The mean of an ensemble. The mean of valid bounds is a valid bound. */
export function ensembleOf(models: Sampled[]): Valuation {
  const owns = models.map(({ own }) => own);
  const corrected = models.flatMap((model) => model.corrected ?? []);
  const bounds = models.flatMap((model) => model.bounds ?? []);
  return {
    ...joinGreeks(owns, mean),
    ...(models.length > 1 && { spread: joinGreeks(owns, deviation) }),
    ...(corrected.length > 0 && { corrected: pooledGreeks(corrected) }),
    ...(bounds.length > 0 && { bounds: pooledBounds(bounds) }),
  };
}

/** Says so when the correction shows the networks' own values to be far off, or cannot check them. */
export function correctionWarnings(
  problem: FlatProblem,
  own: Greeks,
  corrected: Corrected,
): string[] {
  // A value that is next to nothing is judged against this, and not against itself.
  const least = 1e-2 * formsFor({ problem }).unit;
  const inMoney = {
    price: ({ price }: Greeks) => [price],
    delta: ({ delta }: Greeks) => delta.map((value, i) => (value ?? 0) * problem.market.spots[i]),
  };
  const isSingular = corrected.delta.includes(null);
  const misses = (isSingular ? (['price'] as const) : (['price', 'delta'] as const)).flatMap(
    (name) => {
      const [found, truth, errors] = [own, corrected, corrected.stderr].map(inMoney[name]);
      const size = Math.max(...truth.map(Math.abs), least);
      const gaps = found.map((value, k) => Math.abs(value - truth[k]) / size);
      const noise = (k: number): number => (name === 'price' ? 0 : (3 * errors[k]) / size);
      if (gaps.every((gap, k) => gap <= POOR[name] + noise(k))) return [];
      return `${name} by ${Number((100 * Math.max(...gaps)).toPrecision(2))}%`;
    },
  );
  const poor = `The correction moves the networks' own ${misses.join(' and ')}. Use the corrected values, or train for more epochs.`;
  return [...(misses.length > 0 ? [poor] : []), ...(isSingular ? [SINGULAR] : [])];
}
