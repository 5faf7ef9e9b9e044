import { yearsSinceQuoted } from '../../src-shared/finance/curves.ts';
import { assetName, tenorOf } from '../../src-shared/finance/words.ts';
import { formatAmount } from '../../src-shared/finance/digits.ts';
import type { Market, Surface } from '../../src-shared/finance/market.ts';
import { fitOf } from './local-vol/quoted-surface.ts';
import { hasLocalVol } from './model.ts';

/** An exchange's chain always holds some stale quotes. A fit is poor past this share of them. */
const STALE_SHARE = 0.1;
const NAMED_QUOTES = 3;
/** A contract may outlive the last expiry by this share with no warning. */
const OVERHANG = 0.05;

const inBasisPoints = (vol: number): string => formatAmount(1e4 * Math.abs(vol), 3);

/** Set when the asset's local vol fits its surface poorly. It names the worst quotes. */
export function poorFitWarning(
  market: Market,
  asset: number,
  most = NAMED_QUOTES,
): string | undefined {
  const { times, strikes, spreads } = market.vols[asset] as Surface;
  const { unmatched, rms, count } = fitOf(market, asset);
  if (unmatched.length <= (spreads ? STALE_SHARE * count : 0)) return undefined;
  const named = unmatched.slice(0, most).map(({ row, column, miss }) => {
    const [strike, years] = [formatAmount(strikes[row][column], 6), formatAmount(times[row], 4)];
    return `strike ${strike} at ${years} years by ${inBasisPoints(miss)}`;
  });
  return (
    `The local vol of ${assetName(market, asset)} cannot match ${unmatched.length} of its ${count} quotes, which may hold an arbitrage. ` +
    `In basis points of vol, it misses ${named.join('; ')}. The RMS miss is ${inBasisPoints(rms)}.`
  );
}

/** What every price on this market must say of its surfaces. */
export function fitWarnings(market: Market, maturity: number): string[] {
  return market.spots.flatMap((_, asset) => {
    if (!hasLocalVol(market, asset) || maturity === 0) return [];
    const { expiry } = fitOf(market, asset).localVol.slices.at(-1)!;
    const isBeyond = yearsSinceQuoted(market) + maturity > (1 + OVERHANG) * expiry;
    const beyond = `The quotes of ${assetName(market, asset)} end at ${tenorOf(expiry)}, before the contract does. Their last local vol is carried on.`;
    return [poorFitWarning(market, asset) ?? [], isBeyond ? beyond : []].flat();
  });
}
