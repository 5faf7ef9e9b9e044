// From a market as written to a Market. A field that changes nothing is left out, so that a flat
// market keeps its seeds and digits however it is written.
import { checkCorrelation, symmetrized, uniformCorrelation } from '../finance/correlation.ts';
import { escrowAt } from '../finance/curves.ts';
import { formatAmount } from '../finance/digits.ts';
import { isSurface, type Market } from '../finance/market.ts';
import { InputError } from '../input/input-error.ts';
import { readCurve, readDividends, readVols, type Place } from './curve-terms.ts';
import type { MarketFields } from './experiment.ts';
import { checkLength, type Report } from './report.ts';

type Complete = MarketFields & Required<Pick<MarketFields, 'rate' | 'spots' | 'vols'>>;

function marketOf(fields: Complete, correlation: number[][]): Market {
  const { spots, names, date, quotedAt, creditSpread } = fields;
  const at = (field: string): Place => ({ field, date });
  const quotedSpots = quotedAt?.spots ?? spots;
  const rate = readCurve(fields.rate, at('rate'));
  const quanto = fields.quanto?.map(
    (own, i) => own && { ...own, rate: readCurve(own.rate, at(`quanto[${i}].rate`)) },
  );
  const vols = fields.vols.map((own, i) => readVols(own, at(`vols[${i}]`), quotedSpots[i]));
  const dividends = quotedSpots.map((spot, i) =>
    readDividends(
      fields.dividends?.[i] ?? 0,
      at(`dividends[${i}]`),
      spot,
      quanto?.[i]?.rate ?? rate,
    ),
  );
  const market: Market = {
    rate,
    spots,
    vols,
    dividends,
    correlation,
    ...(creditSpread !== undefined && {
      creditSpread: readCurve(creditSpread, at('creditSpread')),
    }),
    ...(quanto?.some(Boolean) && { quanto }),
    ...(fields.model === 'black-scholes' && vols.some(isSurface) && { model: fields.model }),
    ...(quotedAt && { quotedAt }),
    ...(names && { names }),
    ...(date && { date }),
  };
  spots.forEach((spot, i) => {
    const escrow = escrowAt(market, i, 0);
    if (escrow < spot) return;
    const message = `are worth ${formatAmount(escrow)} today, which is not less than the spot of ${spot}`;
    throw new InputError(`dividends[${i}].cash`, message);
  });
  return market;
}

export function completeMarket(fields: MarketFields, report: Report): Market | undefined {
  const { rate, spots, vols } = fields;
  let isSound = true;
  const fail: Report = (...fault) => {
    isSound = false;
    report(...fault);
  };
  if (rate === undefined) fail('rate', 'is required');
  if (!vols) fail('vols', 'is required');
  if (!spots) {
    fail('spots', 'is required');
    return undefined;
  }
  const assets = spots.length;
  for (const key of ['vols', 'dividends', 'quanto', 'names'] as const) {
    checkLength(key, fields[key], assets, fail);
  }
  checkLength('quotedAt', fields.quotedAt?.spots, assets, fail);
  const correlation = fields.correlation ?? (assets === 1 ? 1 : undefined);
  if (correlation === undefined) {
    fail('correlation', 'is required: one number for every pair of assets, or a matrix');
    return undefined;
  }
  const fault = checkCorrelation(correlation, assets);
  if (fault) fail('correlation', fault.message, fault.cell && `[${fault.cell.join('][')}]`);
  if (!isSound) return undefined;
  const matrix =
    typeof correlation === 'number' ? uniformCorrelation(correlation, assets) : correlation;
  try {
    return marketOf(fields as Complete, symmetrized(matrix));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const [{ field, message }] = error.issues;
    const [key] = field.split(/\W/);
    report(key, message, field.slice(key.length));
    return undefined;
  }
}
