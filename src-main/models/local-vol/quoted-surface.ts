// From an asset's surface, as quoted, to its fit and what a user should know of that.
import { asQuoted, escrowAt, growthAt } from '../../../src-shared/finance/curves.ts';
import { yearsSinceQuoted } from '../../../src-shared/finance/curves.ts';
import type { Market, Surface } from '../../../src-shared/finance/market.ts';
import { InputError } from '../../../src-shared/input/input-error.ts';
import { sum } from '../../math/vectors.ts';
import { impliedDeviation, timeValue } from '../black.ts';
import { cachedFit } from './fit-cache.ts';
import { deviationsOut, FAR, fitSmiles, type FittedSmile } from './fit.ts';
import type { LocalVol } from './local-vol.ts';
import type { Quote } from './smile-misses.ts';

/** A quote is unmatched when the fit misses it by its half spread and this much vol more. */
const UNMATCHED = 1e-3;

/** A vol this many times those beside it is a slip of the keyboard. A low one, or a last one, needs twice that. */
const SLIP = 3;

/** Where a quote stands in its surface. */
export interface Place {
  row: number;
  column: number;
}

export interface SurfaceFit {
  localVol: LocalVol;
  /** The model's implied vols, in the shape of the quotes. Null where there is none, or it is unused. */
  vols: (number | null)[][];
  /** How many quotes it is judged by. */
  count: number;
  /** Of the misses, in vol. */
  rms: number;
  worst: number;
  /** The worst first. `miss` is the model's vol less the quote. */
  unmatched: (Place & { miss: number })[];
  /** Quotes so far from the money that their prices are nothing, and say nothing. */
  unused: Place[];
  /** The fit's own record. `places` is [smile][quote]. */
  smiles: FittedSmile[];
  places: Place[][];
}

/** The level is escrow + scale·eˣ. */
function levelParts(market: Market, asset: number, time: number): [escrow: number, scale: number] {
  const risky = market.spots[asset] - escrowAt(market, asset, 0);
  return [escrowAt(market, asset, time), risky * growthAt(market, asset, time)];
}

/** Each quote as an option on eˣ, [row][column]. Cash dividends change its vol (Buehler 2010). */
export function quotesOnX(market: Market, asset: number): (Quote | undefined)[][] {
  const quoted = asQuoted(market);
  const { times, strikes, vols, spreads } = market.vols[asset] as Surface;
  return times.map((time, row) => {
    const [escrow, scale] = levelParts(quoted, asset, time);
    const [forward, root] = [escrow + scale, Math.sqrt(time)];
    return vols[row].map((vol, column) => {
      const strike = strikes[row][column];
      if (vol === null || strike <= escrow) return undefined;
      const [x, spread] = [Math.log((strike - escrow) / scale), spreads?.[row][column] ?? 0];
      if (escrow === 0) return { x, vol, spread };
      const price = Math.sqrt(forward * strike) * timeValue(Math.log(strike / forward), vol * root);
      const value = price / Math.sqrt(scale * (strike - escrow));
      return { x, vol: impliedDeviation(x, value, vol * root) / root, spread };
    });
  });
}

/** Where today's x = 0 lies on the axis of the fit. */
export function offsetSinceQuoted(market: Market, asset: number): number {
  if (!market.quotedAt) return 0;
  const [, then] = levelParts(asQuoted(market), asset, yearsSinceQuoted(market));
  return Math.log(levelParts(market, asset, 0)[1] / then);
}

/** Such a quote would drag its whole expiry. It is left out, and missed by as much as its neighbours show. */
function slipsIn({ strikes, vols }: Surface): SurfaceFit['unmatched'] {
  return vols.flatMap((own, row) => {
    const quotes = own
      .flatMap((vol, column) => (vol === null ? [] : { vol, column }))
      .sort((one, other) => strikes[row][one.column] - strikes[row][other.column]);
    return quotes.flatMap(({ vol, column }, k) => {
      const near = [quotes[k - 1], quotes[k + 1]].filter(Boolean).map((quote) => quote.vol);
      const isHigh =
        quotes.length > 3 && vol > SLIP * (near.length > 1 ? 1 : 2) * Math.max(...near);
      const isLow = near.length > 1 && 2 * SLIP * vol < Math.min(...near);
      return isHigh || isLow ? { row, column, miss: sum(near) / near.length - vol } : [];
    });
  });
}

/** Rounded, so that one surface in any unit of money is one fit. */
const rounded = (value: number): number => Math.round(value * 1e10) / 1e10;

/** A price asks for its fit many times, and a long chain is slow even to look up by its content. */
const lastFits = new WeakMap<Surface, { carry: string; fit: SurfaceFit }>();

/** The fit of an asset that has a surface. It is made once for the same quotes. */
export function fitOf(market: Market, asset: number): SurfaceFit {
  const { spots, rate, dividends, quanto, vols } = asQuoted(market);
  const carry = JSON.stringify([spots[asset], quanto?.[asset]?.rate ?? rate, dividends[asset]]);
  const surface = vols[asset] as Surface;
  if (lastFits.get(surface)?.carry !== carry)
    lastFits.set(surface, { carry, fit: fitByContent(market, asset) });
  return lastFits.get(surface)!.fit;
}

function fitByContent(market: Market, asset: number): SurfaceFit {
  const surface = market.vols[asset] as Surface;
  const unused: Place[] = [];
  const slips = slipsIn(surface);
  const rows = quotesOnX(market, asset).flatMap((quotes, row) => {
    const expiry = surface.times[row];
    const used = quotes.flatMap((quote, column) => {
      if (slips.some((slip) => slip.row === row && slip.column === column)) return [];
      const out = quote ? deviationsOut(quote, expiry) : Infinity;
      const isFaint = !(out < FAR.faint);
      if (isFaint && surface.vols[row][column] !== null) unused.push({ row, column });
      return quote && out < FAR.none ? { ...quote, row, column, isFaint } : [];
    });
    return used.length > 0 ? { expiry, used } : [];
  });
  if (rows.every(({ used }) => used.every(({ isFaint }) => isFaint))) {
    throw new InputError(
      '',
      `Every strike in the surface of asset ${asset + 1} is far from its forward. Are they in the spot's units?`,
    );
  }
  const wanted = rows.map(({ expiry, used }) => ({
    expiry,
    quotes: used.map(({ x, vol, spread }) => ({ x: rounded(x), vol: rounded(vol), spread })),
  }));
  const smiles = cachedFit(JSON.stringify(wanted), () => fitSmiles(wanted));

  const vols = surface.vols.map((row) => row.map((): number | null => null));
  const misses = rows.flatMap(({ used }, k) =>
    used.flatMap(({ row, column, vol, spread, isFaint }, q) => {
      if (isFaint) return [];
      const quoted = surface.vols[row][column]!;
      // With cash dividends the two vols differ, but near the quote they keep their ratio.
      const fitted = (vols[row][column] = (smiles[k].fittedVols[q] * quoted) / vol);
      return { row, column, miss: fitted - quoted, spread };
    }),
  );
  misses.push(...slips.map((slip) => ({ ...slip, spread: 0 })));
  misses.sort((one, other) => Math.abs(other.miss) - Math.abs(one.miss));
  return {
    localVol: { slices: smiles.map(({ slice }) => slice) },
    vols,
    count: misses.length,
    rms: Math.sqrt(misses.reduce((total, { miss }) => total + miss * miss, 0) / misses.length),
    worst: Math.abs(misses[0].miss),
    unmatched: misses.flatMap(({ spread, ...one }) =>
      Math.abs(one.miss) > UNMATCHED + spread ? one : [],
    ),
    unused,
    smiles,
    places: rows.map(({ used }) => used.map(({ row, column }) => ({ row, column }))),
  };
}
