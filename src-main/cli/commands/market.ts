import { basename } from 'node:path';
import {
  describeGuess,
  describeLeftOut,
  describeRows,
  flagOf,
  OPTION_LABELS,
  type PriceHistoryMarket,
  type PriceHistoryOptions,
} from '../../../src-shared/api/price-history.ts';
import { LIMITS } from '../../../src-shared/input/limits.ts';
import { checkFileSize } from '../../files/text.ts';
import { readPriceHistory } from '../../price-history/read.ts';
import { within, type PriceFile } from '../../price-history/sources.ts';
import { EXIT, plain, print, printColumns, printJson, warn } from '../output.ts';
import { readUserFile } from '../user-files.ts';

async function readFiles(paths: string[]): Promise<PriceFile[]> {
  const files: PriceFile[] = [];
  let total = 0;
  for (const path of paths) {
    const bytes = await readUserFile(path, LIMITS.fileBytes).catch((error: unknown) => {
      throw within(paths.length > 1 ? basename(path) : '', error);
    });
    checkFileSize((total += bytes.length), LIMITS.historyBytes);
    // AAPL/prices.csv and MSFT/prices.csv are told apart by their folders.
    const hasNamesake = paths.some((other) => other !== path && basename(other) === basename(path));
    files.push({
      name: hasNamesake ? path.split(/[\\/]/).slice(-2).join('/') : basename(path),
      bytes,
    });
  }
  return files;
}

async function printMarket(history: PriceHistoryMarket): Promise<void> {
  const { names, spots, vols, correlation, guesses, leftOut } = history;
  await printColumns([
    ['Asset', 'Spot', 'Vol', ...names.map((name) => `ρ ${name}`)],
    ...names.map((name, i) => [
      name,
      String(spots[i] ?? 'none'),
      `${(100 * vols[i]).toFixed(2)}%`,
      ...correlation[i].map((value) => value.toFixed(4)),
    ]),
  ]);
  print(`\n${describeRows(history)}`);
  if (leftOut.length > 0) print(plain(`Not assets: ${describeLeftOut(history)}.`));
  print('');
  await printColumns([
    ['How it was read', 'Option', 'Value'],
    ...guesses.map((guess) => [
      OPTION_LABELS[guess.option],
      flagOf(guess.option),
      describeGuess(guess),
    ]),
  ]);
}

export async function market(
  paths: string[],
  { json, ...options }: PriceHistoryOptions & { json?: boolean },
): Promise<number> {
  const history = await readPriceHistory(await readFiles(paths), options);
  if (json) printJson({ ...history, preview: undefined });
  else await printMarket(history);
  for (const warning of history.warnings) warn(`warning: ${warning}`);
  return EXIT.ok;
}
