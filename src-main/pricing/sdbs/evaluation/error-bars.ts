// What a result says about its own errors.
import { entryAt, spotFactor } from '../../../../src-shared/finance/measures.ts';
import type { BasicMeasure, Entry } from '../../../../src-shared/finance/measures.ts';
import type { FlatProblem } from '../../../../src-shared/finance/problem.ts';
import { eventKinds, isNote } from '../../../../src-shared/finance/products.ts';
import type { Valuation } from '../../../../src-shared/finance/results.ts';
import { logSpotScales, typicalMove } from '../forms/released/scales.ts';

export const UNCHECKED =
  'These values are unchecked: with correctionSamples at 0 the network has no error bar.';

export function noErrorBar(activation: string): string {
  return `These values are unchecked. There is no error bar for ${activation}: the correction needs a continuous gradient.`;
}

const ONLY_PRICE =
  "The market is nearly singular, so the Greeks are the networks' own, and are unchecked. The price is checked.";
const NO_CROSS_GAMMAS =
  'The market is nearly singular, so the measures that rest on cross gammas have no corrected value.';

/**
 * The relative misses past which a network counts as poorly trained. A value that is next to
 * nothing is judged against `least`, a share of the typical move, and not against itself.
 */
const POOR = {
  european: { least: 1e-4, misses: { price: 1e-3, delta: 1e-2, gamma: 1e-1, theta: 1e-1 } },
  dated: { least: 1e-2, misses: { price: 3e-3, delta: 3e-2 } },
};
/** Within this many times those limits, the training has worked and only stopped early. */
const SHORT_TRAINING = 10;
/** Of a note's notional. */
const NOTE_MOVE = 0.1;

/** The size that an entry would have if the price moved by 1 over the usual range. */
export function usualSize(problem: FlatProblem, entry: Entry): number {
  if (entry.quantity === 'theta') return 1 / problem.option.maturity;
  if (entry.quantity === 'correlationRisk' && entry.assets[0] === entry.assets[1]) return 0;
  const moves = logSpotScales(problem).map((scale, i) => scale * problem.market.spots[i]);
  return 1 / spotFactor(entry, moves);
}

/** Says so when the correction shows the network's own values to be far off, or cannot check them. */
export function correctionWarnings(problem: FlatProblem, own: Valuation): string[] {
  const { market, option } = problem;
  const { corrected } = own;
  if (!corrected) return [];
  const poor = POOR[eventKinds(option).length > 0 ? 'dated' : 'european'];
  const least = poor.least * (isNote(option) ? NOTE_MOVE : typicalMove({ market, option }));
  const misses = (Object.entries(poor.misses) as [BasicMeasure, number][]).flatMap(
    ([quantity, limit]) => {
      const isByAsset = Array.isArray(own[quantity]);
      const entries = (isByAsset ? market.spots.map((_, i) => [i]) : [[]]).map((assets) => {
        const entry = { quantity, assets };
        const truth = entryAt(corrected, entry) ?? NaN;
        const cash = spotFactor(entry, market.spots);
        return {
          size: cash * Math.max(Math.abs(truth), least * usualSize(problem, entry)),
          gap: cash * Math.abs((entryAt(own, entry) ?? NaN) - truth),
          noise: quantity === 'price' ? 0 : 3 * cash * (entryAt(corrected.stderr, entry) ?? 0),
        };
      });
      const size = Math.max(...entries.map((it) => it.size));
      if (!entries.some(({ gap, noise }) => gap > limit * size + noise)) return [];
      const miss = Math.max(...entries.map(({ gap }) => gap)) / size;
      const text = `${quantity} by ${Number((100 * miss).toPrecision(2))}%`;
      return { text, isNear: miss < SHORT_TRAINING * limit };
    },
  );
  const verdict = misses.every(({ isNear }) => isNear)
    ? 'The training stopped short of full accuracy'
    : 'The network is poorly trained here';
  const moves = misses.map(({ text }) => text).join(', ');
  const advice = 'Use the corrected values, or train for more epochs.';
  const warnings = moves ? [`${verdict}: the correction moves its ${moves}. ${advice}`] : [];
  if (corrected.delta.includes(null)) warnings.push(ONLY_PRICE);
  else if (corrected.crossGamma?.flat().includes(null)) warnings.push(NO_CROSS_GAMMAS);
  return warnings;
}
