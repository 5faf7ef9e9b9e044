// Puts another market under the contract.
import type { PriceHistoryMarket } from '../../../src-shared/api/price-history.ts';
import type { MarketFields } from '../../../src-shared/experiment/experiment.ts';
import { checkCorrelation } from '../../../src-shared/finance/correlation.ts';
import { folded } from '../../../src-shared/input/suggest.ts';
import { BLANK_ASSET, type AssetDraft, type Draft } from './draft.ts';
import { setAssets, weighEqually } from './edit-assets.ts';
import { changeDate } from './edit-contract.ts';
import { correlationDraft, marketDraft } from './from-experiment.ts';

/**
 * What `given` leaves out, such as a fixing, stays with an asset of the same name. The weights of
 * the others stay in their order while the number of assets does.
 */
function replaceAssets(draft: Draft, given: Partial<AssetDraft>[]): void {
  const before = draft.assets;
  const namesakes = given.map(({ name = '' }, i) =>
    before.find((old, k) => folded(old.name) === folded(name) && (name !== '' || k === i)),
  );
  const unmatched = before.filter((old) => !namesakes.includes(old));
  const assets = given.map((own, i) =>
    Object.assign(namesakes[i] ?? { ...BLANK_ASSET, weight: unmatched.shift()?.weight ?? '' }, own),
  );
  setAssets(draft, assets);
  if (before.length !== assets.length) weighEqually(draft);
}

/** A market with no date leaves the valuation date alone. */
export function applyMarket(draft: Draft, market: MarketFields): void {
  const { assets, date, ...rest } = marketDraft(market);
  replaceAssets(draft, assets);
  if (date) changeDate(draft, date);
  Object.assign(draft, rest);
}

/** Four decimals, or as many more as keep a nearly singular matrix valid. */
function roundedCorrelation(matrix: number[][]): number[][] {
  for (const decimals of [4, 6, 8, 10, 12]) {
    const rounded = matrix.map((row) => row.map((rho) => Number(rho.toFixed(decimals)) + 0));
    if (!checkCorrelation(rounded, rounded.length)) return rounded;
  }
  return matrix;
}

/** To the digits that an estimate deserves. A history has no yields, and a file of returns no spots. */
export function applyPriceHistory(
  draft: Draft,
  {
    names,
    spots,
    vols,
    correlation,
  }: Pick<PriceHistoryMarket, 'names' | 'spots' | 'vols' | 'correlation'>,
): void {
  const rounded = (values: (number | null)[], digits: number): number[] =>
    values.map((value) => Number(Number(value).toPrecision(digits)));
  const { assets } = marketDraft({ names, spots: rounded(spots, 8), vols: rounded(vols, 4) });
  replaceAssets(
    draft,
    assets.map(({ name, spot, vol }, i) => ({ name, vol, ...(spots[i] !== null && { spot }) })),
  );
  draft.correlation = correlationDraft(roundedCorrelation(correlation));
}
