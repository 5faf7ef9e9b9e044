import { assetName } from '../../../src-shared/finance/words.ts';
import {
  BASIC_MEASURES,
  entryAt,
  MEASURES,
  risksIn,
} from '../../../src-shared/finance/measures.ts';
import type { Quote } from '../../../src-shared/finance/network.ts';
import type { FlatMarket } from '../../../src-shared/finance/market.ts';
import { intervalOf, type Bounds, type Greeks } from '../../../src-shared/finance/results.ts';
import { entriesOf } from '../../scenarios/output.ts';
import { print, printColumns } from '../output.ts';

async function printBounds(bounds: Bounds): Promise<void> {
  const shown = (value: number | null, digits: number): string =>
    value?.toPrecision(digits) ?? 'none';
  const { from, to } = intervalOf(bounds);
  print('');
  await printColumns([
    ['', 'Bound', 'Std. error', '95% interval'],
    ['Lower', shown(bounds.lower, 8), shown(bounds.lowerStderr, 2), shown(from, 8)],
    ['Upper', shown(bounds.upper, 8), shown(bounds.upperStderr, 2), shown(to, 8)],
  ]);
}

export async function printQuote(quote: Quote, market: FlatMarket): Promise<void> {
  const { spots, time, corrected, bounds, exercise } = quote;
  const names = spots.map((_, i) => assetName(market, i));
  // Cross gammas have a table of their own.
  const entries = [
    ...BASIC_MEASURES,
    ...risksIn(quote).filter((it) => it !== 'crossGamma'),
  ].flatMap((quantity) => entriesOf(quantity, spots.length));
  const columns: [string, Greeks, number][] = [['Network', quote, 8]];
  if (corrected) columns.push(['Corrected', corrected, 8], ['Std. error', corrected.stderr, 2]);
  print(`At spots ${spots.join(', ')} and time ${time}\n`);
  await printColumns([
    ['', ...columns.map(([heading]) => heading)],
    ...entries.map((entry) => [
      [MEASURES[entry.quantity].name, ...entry.assets.map((i) => names[i])].join(' '),
      ...columns.map(([, values, digits]) => entryAt(values, entry)?.toPrecision(digits) ?? ''),
    ]),
  ]);
  if (bounds) await printBounds(bounds);
  if (exercise !== undefined) print(`\nExercise now: ${exercise ? 'yes' : 'no'}`);
  if (names.length === 1) return;
  print('');
  await printColumns([
    ['Cross gamma', ...names],
    ...quote.crossGamma.map((row, i) => [
      names[i],
      ...row.map((value: number | null) => value?.toPrecision(6) ?? ''),
    ]),
  ]);
}
