import { isFlat, type Market } from '../../../src-shared/finance/market.ts';
import {
  buildGreeks,
  entryAt,
  quotedVols,
  RISK_MEASURES,
  type RiskMeasure,
} from '../../../src-shared/finance/measures.ts';
import type { Greeks, Valuation } from '../../../src-shared/finance/results.ts';
import { mapValuation } from '../../../src-shared/finance/unit-problem.ts';

/** On a flat market these follow from others, so no solver has to give them. */
const FLAT_SOURCES: Partial<Record<RiskMeasure, RiskMeasure[]>> = {
  vegaMap: ['vega'],
  creditRho: ['rho', 'dividendRho'],
};

function withFlatRisk(greeks: Greeks): Greeks {
  const { delta, vega, rho, dividendRho } = greeks;
  // A spread discounts like a rise in the rate and in every yield, which leaves the forwards alone.
  const creditRho = dividendRho?.reduce(
    (total, it) => (it === null || total === null ? null : total + it),
    rho ?? null,
  );
  return { stickyStrikeDelta: delta, vegaMap: vega, creditRho, ...greeks };
}

export function measuresToAsk(
  wanted: readonly RiskMeasure[],
  handled: readonly RiskMeasure[],
): RiskMeasure[] {
  const needed = wanted.flatMap((it) => (handled.includes(it) ? it : (FLAT_SOURCES[it] ?? [])));
  return RISK_MEASURES.filter((it) => needed.includes(it) && handled.includes(it));
}

/** Exactly the measures asked for. One that the solver did not give is null, with a reason. */
export function withMeasures<Values extends Valuation>(
  given: Values,
  measures: readonly RiskMeasure[],
  market?: Market,
): Values {
  const valuation = !market || isFlat(market) ? mapValuation(given, withFlatRisk) : given;
  const select = (greeks: Greeks): Greeks =>
    buildGreeks(
      greeks.delta.length,
      measures,
      (entry) => entryAt(greeks, entry) ?? null,
      market && quotedVols(market),
    );
  const unasked: string[] = RISK_MEASURES.filter((measure) => !measures.includes(measure));
  const without = (object: object, keys: string[]): object =>
    Object.fromEntries(Object.entries(object).filter(([key]) => !keys.includes(key)));
  const missing: Valuation['missing'] = without(valuation.missing ?? {}, unasked);
  for (const measure of measures.filter((it) => valuation[it] === undefined)) {
    missing[measure] ??= 'This method does not give it for this contract.';
  }
  const selected = without(mapValuation(valuation, select), [...unasked, 'missing']) as Values;
  return Object.keys(missing).length > 0 ? { ...selected, missing } : selected;
}
