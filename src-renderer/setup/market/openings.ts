import { shallowRef } from 'vue';
import type { Opening } from '../../controls/grid.ts';
import { summaryOf } from '../../quotes/summary.ts';
import type { Draft } from '../draft/draft.ts';
import { nameOf, valueIn, type QuotedBox } from '../draft/quoted-boxes.ts';

/** The box whose dialog is open. */
export const openedBox = shallowRef<QuotedBox>();

export function openingOf(draft: Draft, box: QuotedBox): Opening {
  const value = valueIn(draft, box);
  return {
    label: `Open the ${nameOf(draft, box)}`,
    summary: typeof value === 'object' ? summaryOf(value) : undefined,
  };
}
