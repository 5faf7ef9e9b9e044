// The numbers that an asset's diffusion is made from, and the way back from its parameters to them.
// Every market here has that one asset.
import { asQuoted, atTheMoneyVols, forwardAt, smileAt } from '../../src-shared/finance/curves.ts';
import { isSurface, type Market, type Surface } from '../../src-shared/finance/market.ts';
import type { ByQuote } from '../../src-shared/finance/results.ts';
import { RISK_FACTORS, shifted } from '../../src-shared/finance/risk-factors.ts';
import { dot } from '../math/vectors.ts';
import { forwardVols } from './diffusion.ts';
import { pullBackOf } from './local-vol/fit.ts';
import { fitOf, offsetSinceQuoted, quotesOnX } from './local-vol/quoted-surface.ts';
import { hasLocalVol } from './model.ts';

export interface VolInputs {
  /** The inputs, in a market that has moved a little. */
  in(moved: Market): number[];
  pullBack(byParameters: Float64Array): { byInputs: number[]; vegaMap: ByQuote };
}

const NUDGE = 1e-6;

/** The derivative at 0 of a smooth list, to second order. It looks only up, as a vol may be 0. */
export function slopeOf(listAt: (amount: number) => number[], unit = 1): number[] {
  const step = NUDGE * unit;
  const [here, near, far] = [0, step, 2 * step].map(listAt);
  return here.map((value, k) => (4 * (near[k] - value) - (far[k] - value)) / (2 * step));
}

const nudged = <Item>(list: Item[], place: number, amount: number): Item[] =>
  list.map((item, k) => (k === place ? (((item as number) + amount) as Item) : item));

/** The inputs are the at-the-money vols. */
function termInputs(market: Market): VolInputs {
  const [quoted] = market.vols;
  const { times, vols } = atTheMoneyVols(market, 0);
  const slopes = vols.map((_, k) =>
    slopeOf((amount) => forwardVols({ times, vols: nudged(vols, k, amount) })),
  );
  const shares = isSurface(quoted) && sharesOfForward(asQuoted(market), quoted);
  return {
    in: (moved) => atTheMoneyVols(moved, 0).vols,
    pullBack(byParameters) {
      const byInputs = slopes.map((slope) => dot(slope, byParameters));
      if (!shares)
        return { byInputs, vegaMap: typeof quoted === 'number' ? byInputs[0] : byInputs };
      const vegaMap = shares.map((row, k) =>
        row.map((share) => share && share * byInputs[times.indexOf(quoted.times[k])]),
      );
      return { byInputs, vegaMap };
    },
  };
}

/** Each quote's part in the vol at the forward of its expiry. */
function sharesOfForward(market: Market, { times, strikes, vols }: Surface): (number | null)[][] {
  return vols.map((row, k) => {
    const forward = forwardAt(market, 0, times[k]);
    const share = (column: number): number =>
      slopeOf((amount) => [smileAt(strikes[k], nudged(row, column, amount), forward)])[0];
    return row.map((vol, column) => (vol === null ? null : share(column)));
  });
}

/** By fit, as the trades of a book share their surfaces. */
const pullBacks = new WeakMap<object, ReturnType<typeof pullBackOf>>();

/** The inputs are the offset, and then the vol and x of each quote in use. */
function surfaceInputs(market: Market): VolInputs {
  const { smiles, places } = fitOf(market, 0);
  const used = places.flat();
  const inputsIn = (moved: Market): number[] => {
    const quotes = quotesOnX(moved, 0);
    const pairs = used.map(({ row, column }) => quotes[row][column]!);
    return [offsetSinceQuoted(moved, 0), ...pairs.flatMap(({ vol, x }) => [vol, x])];
  };
  const byQuoted = slopeOf((amount) => inputsIn(shifted(market, RISK_FACTORS.vol, amount)));
  const pullBack = pullBacks.get(smiles) ?? pullBackOf(smiles);
  pullBacks.set(smiles, pullBack);
  return {
    in: inputsIn,
    pullBack(byParameters) {
      const byQuotes = pullBack(byParameters).flat();
      const vegaMap = (market.vols[0] as Surface).vols.map((row) =>
        row.map((vol): number | null => vol && 0),
      );
      used.forEach(({ row, column }, q) => {
        vegaMap[row][column] = byQuotes[q].vol * byQuoted[1 + 2 * q];
      });
      const byInputs = [byParameters.at(-1)!, ...byQuotes.flatMap(({ vol, x }) => [vol, x])];
      return { byInputs, vegaMap };
    },
  };
}

export function volInputsOf(market: Market): VolInputs {
  return hasLocalVol(market, 0) ? surfaceInputs(market) : termInputs(market);
}
