import { basename } from 'node:path';
import { fitSummary } from '../../../src-shared/api/fit-charts.ts';
import { someOf } from '../../../src-shared/api/price-history.ts';
import type { CurveOptions, DroppedQuote, SurfacePreview } from '../../../src-shared/api/quotes.ts';
import { byCause, type SurfaceOptions } from '../../../src-shared/api/quotes.ts';
import { formatAmount, formatPercent } from '../../../src-shared/finance/digits.ts';
import { LIMITS } from '../../../src-shared/input/limits.ts';
import { readCurveFile } from '../../quotes/curve.ts';
import type { QuoteFile } from '../../quotes/reading.ts';
import { readSurfaceFile } from '../../quotes/surface.ts';
import { EXIT, print, printColumns, printJson, warn } from '../output.ts';
import type { CommonOptions } from '../session.ts';
import { readUserFile } from '../user-files.ts';

/** Past this many, the quotes of one cause are listed only by --json. */
const LISTED = 8;

async function quoteFile(path: string): Promise<QuoteFile> {
  return { name: basename(path), bytes: await readUserFile(path, LIMITS.fileBytes) };
}

function ownOptions<Options>(flags: Options & CommonOptions): Options {
  return Object.fromEntries(
    Object.entries(flags).filter(([key]) => key !== 'json' && key !== 'db'),
  ) as Options;
}

const inBasisPoints = (vol: number): string => (1e4 * vol).toFixed(1);

function nameOf({ line, expiry, strike, right }: DroppedQuote): string {
  return `${[expiry, strike, right].filter((term) => term !== undefined).join(' ')} (line ${line})`.trim();
}

async function printSurface({ view, spot, date, vols, dropped }: SurfacePreview): Promise<void> {
  if (!view) {
    const rows = vols.times.map((time, k) => [String(time), formatPercent(vols.vols[k] as number)]);
    return printColumns([['Expiry', 'Vol'], ...rows]);
  }
  print(`Spot ${formatAmount(spot)} on ${date}.\n`);
  await printColumns([
    ['Expiry', 'Forward', 'Quotes', 'Strikes', 'Vol at the forward', 'Worst miss, bp'],
    ...view.smiles.map(({ label, forward, strikes, quoted, fitted, atTheMoney }) => [
      label,
      formatAmount(forward, 6),
      String(strikes.length),
      `${formatAmount(strikes[0], 6)} to ${formatAmount(strikes.at(-1)!, 6)}`,
      formatPercent(atTheMoney),
      inBasisPoints(Math.max(...fitted.map((vol, q) => Math.abs(vol - quoted[q])))),
    ]),
  ]);
  print(`\n${fitSummary(view)}`);
  if (dropped.length === 0) return;
  print('');
  await printColumns([
    ['Dropped', 'Cause', 'Quotes (--json lists all)'],
    ...byCause(dropped).map(([cause, some]) => [
      String(some.length),
      cause,
      someOf(some.map(nameOf), some.length > LISTED ? 2 : LISTED),
    ]),
  ]);
}

export async function surface(
  path: string,
  flags: SurfaceOptions & CommonOptions,
): Promise<number> {
  const found = await readSurfaceFile(await quoteFile(path), ownOptions(flags));
  if (flags.json) printJson({ ...found, view: undefined });
  else await printSurface(found);
  for (const warning of found.warnings) warn(`warning: ${warning}`);
  return EXIT.ok;
}

export async function curve(path: string, flags: CurveOptions & CommonOptions): Promise<number> {
  const found = await readCurveFile(await quoteFile(path), ownOptions(flags));
  const { times = [], rates = [] } = typeof found.rate === 'number' ? {} : found.rate;
  if (flags.json) printJson(found);
  else
    await printColumns([
      ['Time', 'Zero rate, continuous'],
      ...times.map((time, k) => [String(time), formatPercent(rates[k], 5)]),
    ]);
  for (const warning of found.warnings) warn(`warning: ${warning}`);
  return EXIT.ok;
}
