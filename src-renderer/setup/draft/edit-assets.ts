// Changes to the list of assets. All go through `setAssets`, so that nothing stays with the wrong one.
import type { MarketFields } from '../../../src-shared/experiment/experiment.ts';
import { InputError } from '../../../src-shared/input/input-error.ts';
import { LIMITS } from '../../../src-shared/input/limits.ts';
import { historyOf } from '../products/life-terms.ts';
import { BLANK_ASSET, type AssetDraft, type Draft } from './draft.ts';
import { isJson } from './reading.ts';

export function matrixOf({ correlation, assets }: Draft): string[][] {
  const entry = (i: number, j: number): string =>
    Array.isArray(correlation) ? (correlation[i]?.[j] ?? '') : correlation;
  return assets.map((_, i) => assets.map((_, j) => (i === j ? '1' : entry(i, j))));
}

/** An exchange option's blank weights are 1 and −1. */
export function weighEqually({ assets, type }: Draft): void {
  for (const asset of assets) asset.weight = type === 'exchange' ? '' : String(1 / assets.length);
}

/** A sweep or a solve of one asset follows it, and ends when the asset goes. */
function followAsset<Aim extends { asset: string }>(aim: Aim, origins: number[]): Aim[] {
  if (!aim.asset) return [aim];
  const place = origins.indexOf(Number(aim.asset) - 1);
  return place < 0 ? [] : [{ ...aim, asset: String(place + 1) }];
}

/** Past levels follow their assets. A new asset has none, so then they all go. */
function followLevels(draft: Draft, origins: number[]): void {
  const pick = (row: number | number[]): number[] => origins.map((origin) => [row].flat()[origin]);
  const history = historyOf(draft.terms.history);
  const quotedAt = draft.quotedAt && (JSON.parse(draft.quotedAt) as MarketFields['quotedAt']);
  const textOf = (fields: object): string => (origins.includes(-1) ? '' : JSON.stringify(fields));
  if (history) draft.terms.history = textOf({ ...history, levels: history.levels.map(pick) });
  if (quotedAt) draft.quotedAt = textOf({ ...quotedAt, spots: pick(quotedAt.spots) });
}

/**
 * An entry of `assets` that the form already holds keeps its correlations. A new one has none, so
 * the form asks for them. Equal weights stay equal.
 */
export function setAssets(draft: Draft, assets: AssetDraft[]): void {
  if (assets.length > LIMITS.assets) {
    throw new InputError(
      '',
      `That makes ${assets.length} assets, and the limit is ${LIMITS.assets}.`,
    );
  }
  const { assets: before, correlation } = draft;
  const origins = assets.map((asset) => before.indexOf(asset));
  const wasEqual = before.every(
    ({ weight }) => weight === '' || Number(weight) === 1 / before.length,
  );
  draft.assets = assets;
  if (wasEqual && assets.length !== before.length) weighEqually(draft);
  if (Array.isArray(correlation)) {
    const matrix = origins.map((from, i) =>
      origins.map((to, j) => (i === j ? '1' : (correlation[from]?.[to] ?? ''))),
    );
    draft.correlation = origins.filter((origin) => origin >= 0).length > 1 ? matrix : '';
  }
  for (const left of Object.values(draft.leftAs)) {
    left.weights = origins.includes(-1)
      ? []
      : origins.flatMap((origin) => left.weights.at(origin) ?? []);
  }
  draft.sweeps = draft.sweeps.flatMap((sweep) => followAsset(sweep, origins));
  draft.solve &&= followAsset(draft.solve, origins).at(0);
  followLevels(draft, origins);
}

/** An exchange option has two assets. It is also a basket call with no strike, which may have more. */
function asBasket(draft: Draft): void {
  draft.type = 'basket';
  Object.assign(draft.terms, { right: '', strike: '0' });
  draft.assets.forEach((asset, i) => (asset.weight ||= i === 0 ? '1' : '-1'));
}

/** It starts with the plain numbers of the last one. */
export function addAsset(draft: Draft): void {
  if (draft.type === 'exchange' && draft.assets.length === 2) asBasket(draft);
  const added = { ...BLANK_ASSET };
  for (const key of ['spot', 'fixing', 'vol', 'dividend', 'weight'] as const) {
    const text = draft.assets[draft.assets.length - 1][key];
    if (!isJson(text)) added[key] = text;
  }
  setAssets(draft, [...draft.assets, added]);
}

export function removeAsset(draft: Draft, index: number): void {
  setAssets(draft, draft.assets.toSpliced(index, 1));
}
