// The unsaved ticket and book live in the database, as a browser's own storage goes with the port.
import { watchThrottled } from '@vueuse/core';
import { computed, ref, shallowRef, type Ref } from 'vue';
import { today } from '../../src-shared/experiment/calendar.ts';
import { LIMITS } from '../../src-shared/input/limits.ts';
import { api } from '../host/api.ts';
import { EMPTY_BOOK, type BookDraft } from './book/book-draft.ts';
import { checkDraft } from './draft/check-draft.ts';
import { BLANK_ASSET, type Draft } from './draft/draft.ts';
import { changeDate } from './draft/edit-contract.ts';
import { draftOf } from './draft/from-experiment.ts';
import { PRESETS } from './presets.ts';

const AT_MOST_EVERY_MS = 300;

let kept: Draft | undefined;

export const keptBook = shallowRef<BookDraft>(EMPTY_BOOK);
/** A book too large to keep came from a file, and must not stop the ticket from being kept. */
const bookText = computed(() => {
  const text = JSON.stringify(keptBook.value);
  return text.length < LIMITS.experimentBytes / 2 ? text : 'null';
});

/** Boxes that a later version has added start blank. It throws on a form that it cannot read. */
function restoredDraft(draft: Draft, day: string): Draft {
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
  try {
    const text = await api.keptTicket();
    if (text === null) return;
    const { day, draft, book } = JSON.parse(text) as {
      day: string;
      draft: Draft;
      book?: BookDraft;
    };
    keptBook.value = book ?? EMPTY_BOOK;
    kept = restoredDraft(draft, day);
  } catch {
    // The app then opens on its first preset.
  }
}

export function useKeptDraft(): Ref<Draft> {
  const draft = ref(kept ?? draftOf(PRESETS[0].experiment));
  watchThrottled(
    () => `{"day":"${today()}","draft":${JSON.stringify(draft.value)},"book":${bookText.value}}`,
    // A back end that has stopped has its own notice, which need not come with every key.
    (ticket) => void api.keepTicket({ ticket }).catch(() => undefined),
    { throttle: AT_MOST_EVERY_MS },
  );
  return draft;
}
