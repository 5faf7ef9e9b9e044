import type { FileContent } from '../../../src-shared/api/api.ts';
import { withLabels } from '../../../src-shared/api/price-history.ts';
import type { InputIssue } from '../../../src-shared/input/input-error.ts';
import { bridge } from '../../host/api.ts';

export function openPrices(): Promise<FileContent | null> {
  return bridge.openFile(['csv', 'tsv', 'txt', 'xlsx']);
}

/** A reader's refusal as a sentence, with its options under their labels. */
export function readingError({ field, message }: InputIssue): Error {
  const text = withLabels(field === 'file' ? `The file ${message}` : message);
  return new Error(text[0].toUpperCase() + text.slice(1));
}
