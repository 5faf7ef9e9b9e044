import { defineStore } from 'pinia';
import { useRouter } from 'vue-router';
import { counted } from '../../../src-shared/api/wording.ts';
import type { Experiment } from '../../../src-shared/experiment/experiment.ts';
import { experimentText } from '../../app/experiment-text.ts';
import { offerUndo, warn } from '../../app/feedback.ts';
import { api, bridge } from '../../host/api.ts';
import { fileName, fileOfText } from '../../host/base64.ts';
import { keptBook } from '../kept-draft.ts';
import { bookDraftOf, bookOf, EMPTY_BOOK, freeLabel, type BookDraft } from './book-draft.ts';

/** The book that is being put together. A run of it is an experiment like any other. */
export const useBook = defineStore('book', () => {
  const router = useRouter();
  const draft = keptBook;

  /** Says what was done, with a way back. */
  function replace(next: BookDraft, told: string): void {
    const before = draft.value;
    draft.value = next.trades.length > 0 ? next : EMPTY_BOOK;
    offerUndo(told, () => (draft.value = before));
  }

  async function load(book: Experiment): Promise<void> {
    replace(bookDraftOf(book), `Loaded a book of ${counted(book.trades!.length, 'trade')}.`);
    await router.push('/book');
  }

  /** A spreadsheet with a row for each trade, on the market that the book has. */
  async function addSheet(): Promise<void> {
    const sheet = await bridge.openFile(['csv', 'tsv', 'txt', 'xlsx']);
    if (!sheet) return;
    const { market, run } = draft.value;
    const file = fileOfText('', JSON.stringify({ market, trades: { file: sheet.name }, ...run }));
    const { experiment, warnings } = await api.openExperiment({ file, named: [sheet] });
    const next = { ...draft.value, trades: [...draft.value.trades] };
    const { trades } = bookDraftOf(experiment!);
    for (const [t, trade] of trades.entries()) {
      next.trades.push({ ...trade, label: experiment!.trades![t].label ?? freeLabel(next) });
    }
    replace(next, `Added the trades of ${sheet.name}.`);
    if (warnings.length > 0) warn(warnings.join('\n'));
  }

  async function saveFile(): Promise<void> {
    const text = experimentText(bookOf(draft.value));
    await bridge.saveFile(fileOfText(fileName(draft.value.name || 'book', 'json'), text));
  }

  async function run(): Promise<void> {
    const { id } = await api.run({ experiment: bookOf(draft.value) });
    await router.push(`/experiments/${id}`);
  }

  return { draft, replace, load, addSheet, saveFile, run };
});
