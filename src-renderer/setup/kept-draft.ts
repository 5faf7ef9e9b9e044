// The unsaved ticket lives in the database, as a browser's own storage goes with the port.
import { watchThrottled } from '@vueuse/core';
import { ref, type Ref } from 'vue';
import { today } from '../../src-shared/experiment/calendar.ts';
import { api } from '../host/api.ts';
import { checkDraft } from './draft/check-draft.ts';
import { BLANK_ASSET, type Draft } from './draft/draft.ts';
import { changeDate } from './draft/edit-contract.ts';
import { draftOf } from './draft/from-experiment.ts';
import { PRESETS } from './presets.ts';

const AT_MOST_EVERY_MS = 300;

let kept: Draft | undefined;

/** Boxes that a later version has added start blank. It throws on a form that it cannot read. */
export function restoredDraft(text: string): Draft {
  const { day, draft } = JSON.parse(text) as { day: string; draft: Draft };
  const blank = draftOf({});
  const restored: Draft = {
    ...blank,
    ...draft,
    terms: { ...blank.terms, ...draft.terms },
    assets: draft.assets.map((asset) => ({ ...BLANK_ASSET, ...asset })),
  };
  if (!restored.date.trim() && day !== today()) changeDate(restored, '', day);
  checkDraft(restored);
  return restored;
}

/** Call it before the page is drawn. */
export async function fetchKeptDraft(): Promise<void> {
  kept = await api
    .keptTicket()
    .then((text) => (text === null ? undefined : restoredDraft(text)))
    .catch(() => undefined);
}

export function useKeptDraft(): Ref<Draft> {
  const draft = ref(kept ?? draftOf(PRESETS[0].experiment));
  watchThrottled(
    () => JSON.stringify({ day: today(), draft: draft.value }),
    // A back end that has stopped has its own notice, which need not come with every key.
    (ticket) => void api.keepTicket({ ticket }).catch(() => undefined),
    { throttle: AT_MOST_EVERY_MS },
  );
  return draft;
}
