import type { Market } from '../../src-shared/finance/market.ts';
import { assetName } from '../app/format.ts';
import type { Choice } from './choices.ts';

export function assetChoices({ spots, names }: Market): Choice<number>[] {
  return spots.map((_, value) => ({ value, label: assetName(names, value) }));
}
