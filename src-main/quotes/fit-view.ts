// A fit as the page and the report draw it.
import type { FitView, SmileView } from '../../src-shared/api/quotes.ts';
import { parseMarket } from '../../src-shared/experiment/experiment-schema.ts';
import { completeMarket } from '../../src-shared/experiment/market-terms.ts';
import { asQuoted, forwardAt, smileAt } from '../../src-shared/finance/curves.ts';
import { timeName } from '../../src-shared/finance/words.ts';
import { isSurface, type Market, type Surface } from '../../src-shared/finance/market.ts';
import { InputError } from '../../src-shared/input/input-error.ts';
import { range } from '../math/vectors.ts';
import { poorFitWarning } from '../models/fit-warnings.ts';
import { localVolDiffusion } from '../models/local-vol/local-vol.ts';
import { fitOf } from '../models/local-vol/quoted-surface.ts';
import { forwardsOf, levelAt } from '../models/model.ts';

const CURVE_POINTS = 61;

/** Of an asset that has a surface, on the day of its quotes. */
export function describeFit(moved: Market, asset: number): FitView {
  const market = { ...asQuoted(moved), model: undefined };
  const { times, strikes, vols, spreads } = market.vols[asset] as Surface;
  const fit = fitOf(market, asset);
  const diffusion = localVolDiffusion(fit.localVol);
  const forwards = forwardsOf(market, asset, Infinity);
  const labelOf = (time: number): string => timeName(moved.quotedAt?.yearsAgo ? {} : market, time);
  const smiles = fit.places.flatMap((all, k): SmileView | [] => {
    const [{ row }] = all;
    const places = all.filter(({ column }) => fit.vols[row][column] !== null);
    if (places.length === 0) return [];
    const time = times[row];
    const forward = forwardAt(market, asset, time);
    const columns = places
      .map(({ column }) => column)
      .sort((a, b) => strikes[row][a] - strikes[row][b]);
    const xs = fit.smiles[k].quotes.map(({ x }) => x);
    const [low, high] = [Math.min(...xs, -0.02), Math.max(...xs, 0.02)];
    const along = range(CURVE_POINTS).map((j) => low + ((high - low) * j) / (CURVE_POINTS - 1));
    return {
      time,
      label: labelOf(time),
      forward,
      atTheMoney: smileAt(strikes[row], fit.vols[row], forward),
      strikes: columns.map((c) => strikes[row][c]),
      quoted: columns.map((c) => vols[row][c]!),
      fitted: columns.map((c) => fit.vols[row][c]!),
      ...(spreads && { spreads: columns.map((c) => spreads[row][c] ?? 0) }),
      localVol: {
        levels: along.map((x) => levelAt(forwards, time, x)),
        vols: along.map((x) => diffusion.vol(time * (1 - 1e-9), x)),
      },
    };
  });
  const warning = poorFitWarning(market, asset);
  return {
    spot: market.spots[asset],
    quotes: fit.count,
    rms: fit.rms,
    worst: fit.worst,
    smiles,
    unmatched: fit.unmatched.map(({ row, column, miss }) => ({
      time: times[row],
      label: labelOf(times[row]),
      strike: strikes[row][column],
      miss,
    })),
    ...(warning && { warning }),
  };
}

/** The same, of a market as a file or a form has it. */
export function describeWritten(written: unknown, asset: number): FitView {
  const market = completeMarket(parseMarket(written), () => undefined)!;
  const vols = market.vols.at(asset);
  if (vols !== undefined && isSurface(vols)) return describeFit(market, asset);
  throw new InputError('asset', 'has no surface');
}
