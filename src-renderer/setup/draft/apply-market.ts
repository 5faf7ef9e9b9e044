import type { MarketFields } from '../../../src-shared/experiment/experiment.ts';
import { folded } from '../../../src-shared/input/suggest.ts';
import type { Draft } from './draft.ts';
import { weighEqually } from './edit-market.ts';
import { assetDrafts, correlationDraft } from './from-experiment.ts';
import { percentText } from './text.ts';

/**
 * Puts a saved market under the contract. Weights and fixings are the contract's, and go with an
 * asset's name. Weights also stay in their order while the number of assets does.
 */
export function applyMarket(draft: Draft, market: MarketFields): void {
  const before = draft.assets;
  draft.date = market.date ?? '';
  draft.rate = percentText(market.rate as number);
  draft.correlation = correlationDraft(market.correlation);
  draft.assets = assetDrafts(market);
  const namesakes = draft.assets.map(({ name }, i) =>
    before.find((old, k) => folded(old.name) === folded(name) && (name !== '' || k === i)),
  );
  const unmatched = before.filter((old) => !namesakes.includes(old));
  draft.assets.forEach((asset, i) => {
    asset.fixing = namesakes[i]?.fixing ?? '';
    asset.weight = (namesakes[i] ?? unmatched.shift())?.weight ?? '';
  });
  if (before.length !== draft.assets.length) weighEqually(draft);
}
