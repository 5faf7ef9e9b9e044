// Tells the layouts of vols apart: a chain, a list, a grid, or term vols.
import { InputError } from '../../src-shared/input/input-error.ts';
import { groupBy } from '../../src-shared/group-by.ts';
import { cellAt, HEADING_LINES, widthOf } from '../sheets/sheet.ts';
import { findChain, type ChainLayout } from './chain-columns.ts';
import { chosenQuotes } from './chain-quotes.ts';
import { listedOptions, usual, type Listed } from './chain-rows.ts';
import { chainVols } from './chain.ts';
import { readGrid } from './grid.ts';
import { roleOf } from './headings.ts';
import { pillarsToCome, readPillars } from './pillars.ts';
import { isValue, type Reading } from './reading.ts';
import { tableVols, type VolTable } from './strike-axis.ts';
import { readTitles, type Titles } from './titles.ts';
import { volsIn, type VolQuotes } from './vol-quotes.ts';
import { isWrittenTime } from './written-times.ts';

/** A row for each vol, with no word of calls or puts. */
function listTable(
  reading: Reading,
  { header, body, sides }: ChainLayout,
  listed: Listed[],
  titles: Titles,
): VolTable {
  const { quotes, areVols } = chosenQuotes(reading, listed);
  if (quotes.length > 0 && !areVols) {
    throw new InputError(
      'right',
      'the file does not say whether its prices are of calls or of puts. Set --right',
    );
  }
  const column = sides[0].strike ?? sides[0].moneyness!;
  const forwards = [...groupBy(quotes, ({ expiry }) => expiry)].flatMap(([time, own]) => {
    const forward = usual(own, 'forward');
    return forward ? [[time, forward] as const] : [];
  });
  return {
    quotes: quotes.map(({ line, expiry, strike, mid, halfSpread }) => ({
      line,
      expiry,
      strike,
      vol: mid,
      spread: halfSpread,
    })),
    label: String(cellAt(header, column)),
    marks: String(cellAt(body[0], column)).includes('%') ? 'percent' : 'plain',
    spot: titles.spot ?? usual(listed, 'spot') ?? usual(listed, 'underlying'),
    forwards: new Map(forwards),
  };
}

/** One vol for each time: a column under a heading that is no strike, or a single row. */
function termTable(reading: Reading): VolTable | undefined {
  const rows = reading.rows.filter(({ cells }) => cells.filter(isValue).length > 1);
  const isRow =
    rows.length === 2 &&
    !isValue(rows[1].cells[0]) === !isValue(rows[0].cells[0]) &&
    rows[0].cells.filter(isWrittenTime).length > 1;
  const isVol = (heading: string | number): boolean =>
    ['vol', 'volOrVolume'].includes(roleOf(heading) ?? '');
  const isHeaded = reading.rows
    .slice(0, HEADING_LINES)
    .some(
      ({ cells }) => cells.some(isVol) && !cells.some(isValue) && cells.filter(Boolean).length > 1,
    );
  if (!isRow && !isHeaded && widthOf(rows) !== 2) return undefined;
  const table = readPillars(reading, (heading) => Number(isVol(heading)));
  if (!table) return undefined;
  if (table.heading.trim() && !isRow && !isVol(table.heading) && !/vol|atm/i.test(table.heading))
    return undefined;
  const pillars = pillarsToCome(reading, table.pillars);
  const vols = volsIn(
    reading,
    pillars.map(({ cell }) => cell),
  );
  const quotes = pillars.map(({ time, cell }, k) => ({
    line: cell.row.line,
    expiry: time,
    strike: NaN,
    vol: vols[k]!,
  }));
  return { quotes, label: '', marks: 'none', forwards: new Map() };
}

/** Undefined if the sheet holds none of them. */
export function readVolQuotes(reading: Reading): VolQuotes | undefined {
  const chain = findChain(reading.rows);
  if (!chain) {
    const headings = reading.rows
      .slice(0, HEADING_LINES)
      .flatMap(({ cells }) => cells.slice(0, 1).map(roleOf));
    const hasStrikes = headings.includes('strike') || headings.includes('moneyness');
    const table = (hasStrikes ? undefined : termTable(reading)) ?? readGrid(reading);
    return table && tableVols(reading, table);
  }
  const titles = readTitles(reading, chain.above);
  const listed = listedOptions(reading, chain, titles);
  const isByStrike = (chain.sides[0].strike ?? chain.sides[0].contract) !== undefined;
  if (isByStrike && listed.some(({ right }) => right)) return chainVols(reading, listed, titles);
  return tableVols(reading, listTable(reading, chain, listed, titles));
}
