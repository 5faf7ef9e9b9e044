// A grid of vols, either way round.
import type { Time } from '../../src-shared/experiment/experiment.ts';
import { InputError, quoted } from '../../src-shared/input/input-error.ts';
import { LIMITS } from '../../src-shared/input/limits.ts';
import { isGap, isNumeric, readNumber } from '../../src-shared/input/numbers.ts';
import { range } from '../math/vectors.ts';
import {
  checkCell,
  HEADING_LINES,
  lineError,
  widthOf,
  type Entry,
  type Row,
} from '../sheets/sheet.ts';
import { roleOf } from './headings.ts';
import { entryOf, isValue, type Cell, type Reading } from './reading.ts';
import { median } from './robust.ts';
import type { VolTable } from './strike-axis.ts';
import { readTitles } from './titles.ts';
import { volsIn } from './vol-quotes.ts';
import { isWrittenDate, isWrittenTime } from './written-times.ts';

const isAtTheMoney = (entry: Entry): boolean => /^atm[fs]?$/i.test(String(entry));
const isByDelta = (entry: Entry): boolean =>
  /^\d\d? ?(?:d ?(?:[cp]|call|put|rr|bf)|delta\b.*|Δ.*|rr|bf)$/i.test(String(entry));
/** A heading may write K=90 or Strike 90. */
const bare = (entry: Entry): Entry =>
  typeof entry === 'string' ? entry.replace(/^(?:k|strike|t)[ =_]+(?=[\d.])/i, '') : entry;
const isOnAxis = (entry: Entry): boolean => isValue(entry) || isAtTheMoney(entry);

const isLevel = (heading: Entry): boolean =>
  ['forward', 'spot', 'underlying'].includes(roleOf(heading) ?? '');

const isStrikes = (heading: Entry): boolean =>
  ['strike', 'moneyness'].includes(roleOf(heading) ?? '');

function longestRun({ cells }: Row): number {
  let [run, longest] = [0, 0];
  for (const cell of cells) longest = Math.max(longest, (run = isOnAxis(bare(cell)) ? run + 1 : 0));
  return longest;
}

/** The first row that is about as full of values as any. Titles have few. */
function headerIndex(rows: Row[]): number {
  const runs = rows.slice(0, HEADING_LINES).map(longestRun);
  const most = Math.max(...runs);
  const headsOneExpiry = ({ cells }: Row): boolean =>
    most === 2 && isStrikes(cells[0]) && isWrittenTime(cells[1] ?? '');
  return runs.findIndex(
    (run, r) => run >= Math.max(2, Math.min(most - 3, 0.6 * most)) || headsOneExpiry(rows[r]),
  );
}

const logSpan = (values: number[]): number => Math.log(Math.max(...values) / Math.min(...values));

/** Where both axes are bare numbers, the expiries are those that span the wider ratio. */
function hasExpiriesDown(
  reading: Reading,
  across: Entry[],
  down: Entry[],
  corner: string,
): boolean {
  const { rows } = reading.options;
  if (rows) return rows === 'expiries';
  if (down.some(isWrittenTime) !== across.some(isWrittenTime)) return down.some(isWrittenTime);
  const isMarked = (entry: Entry): boolean => isAtTheMoney(entry) || /^-|%/.test(String(entry));
  if (down.some(isMarked) !== across.some(isMarked)) return across.some(isMarked);
  const [tall, wide] = [down, across].map((axis) =>
    logSpan(
      axis
        .map((entry) => readNumber(entry, reading.hasDecimalComma ? ',' : '.') ?? 0)
        .filter((value) => value > 0),
    ),
  );
  if (Math.max(tall, wide) > 1.3 * Math.min(tall, wide) && Math.min(tall, wide) > 0)
    return tall > wide;
  if (['expiry', 'time'].includes(roleOf(corner) ?? '')) return true;
  throw new InputError(
    'rows',
    'either side of the grid may be its expiries. Set --rows to expiries or strikes',
  );
}

const isCounter = (entries: Entry[]): boolean =>
  entries.length > 1 &&
  [0, 1].some((first) => entries.every((entry, k) => String(entry) === String(first + k)));

/** The cells from the header on, turned so that each row is an expiry. */
function turned(reading: Reading, rows: Row[]): Cell[][] {
  const columns = range(widthOf(rows));
  const filled = rows.filter(
    ({ cells }, r) => r === 0 || cells.filter((cell) => !isGap(cell)).length > 1,
  );
  const plain = filled.map((row) => ({ ...row, cells: row.cells.map(bare) }));
  // A header that R wrote has no cell above the rows' names.
  if (isOnAxis(plain[0].cells[0]) && plain[0].cells.length === columns.length - 1)
    plain[0].cells.unshift('');
  const isLabelled = (c: number): boolean =>
    plain.some(({ cells }, r) => r > 0 && isWrittenTime(cells[c] ?? ''));
  const leads = (c: number): number => Number(!isOnAxis(plain[0].cells[c] ?? '') && isLabelled(c));
  // A column of expiries comes first, wherever it stood.
  if (isOnAxis(plain[0].cells[0])) columns.sort((one, other) => leads(other) - leads(one));
  let cells = plain.map((row) => columns.map((column) => ({ row, column })));
  const entriesIn = (column: number): Entry[] => cells.slice(1).map((row) => entryOf(row[column]));
  const first = cells[0].findIndex((cell, c) => c > 0 && isOnAxis(entryOf(cell)));
  if (first > 1 && isCounter(entriesIn(0))) cells = cells.map((row) => row.slice(1));
  const side = cells[0].findIndex(
    (cell, c) => !isLevel(entryOf(cell)) && entriesIn(c).some(isOnAxis),
  );
  const across = cells[0]
    .slice(side + 1)
    .map(entryOf)
    .filter(isOnAxis);
  const corner = entryOf(cells[0][Math.max(side, 0)]);
  if (side < 0 || (isValue(corner) && !across.some(isWrittenTime) && Number(corner) !== 0)) {
    throw lineError(
      rows[0].line,
      'a grid of vols needs strikes along one side, and expiries along the other. An option chain needs headings such as Expiry, Strike, Type, Bid and Ask',
    );
  }
  cells = cells.map((row) => [...row.slice(side), ...row.slice(0, side)]);
  return hasExpiriesDown(reading, across, entriesIn(0).filter(isOnAxis), String(corner))
    ? cells
    : cells[0].map((_, c) => cells.map((row) => row[c]));
}

/** A column of dates beside one of expiries holds the days of the quotes. */
function ofOneDay(reading: Reading, [header, ...body]: Row[]): Row[] {
  const roles = header.cells.map(roleOf);
  const column = roles.indexOf('date');
  const dates = new Set(body.map(({ cells }) => cells[column]));
  if (
    column < 0 ||
    dates.size === body.length ||
    !(roles.includes('expiry') || header.cells.some(isStrikes))
  )
    return [header, ...body];
  return [header, ...reading.rowsOfOneDay(body, column)].map((row) => ({
    ...row,
    cells: row.cells.map((cell, c) => (c === column ? '' : cell)),
  }));
}

interface StrikeRow {
  values: (number | undefined)[];
  isPercent: boolean;
}

function strikeRow(reading: Reading, cells: Cell[]): StrikeRow {
  const isPercent = cells.some((cell) => String(entryOf(cell)).includes('%'));
  const values = cells.map((cell) =>
    isAtTheMoney(entryOf(cell)) ? undefined : reading.numberOrGap(cell, 'a strike'),
  );
  const known = values.filter((value) => value !== undefined);
  const money = Math.min(...known) < 0 ? 0 : median(known) < 5 ? 1 : 100;
  const isShare = money < 100 || (Math.min(...known) < 100 && Math.max(...known) < 500);
  const atTheMoney = (cell: Cell): number | undefined => {
    if (!isAtTheMoney(entryOf(cell))) return undefined;
    if (isShare) return money;
    throw lineError(cell.row.line, 'ATM stands among strikes. Write its strike');
  };
  return { values: values.map((value, k) => value ?? atTheMoney(cells[k])), isPercent };
}

/** Bloomberg has a row of strikes under the row of moneyness. The two give the spot. */
function spotBetween([one, other]: StrikeRow[]): { spot: number; shares: number[] } | undefined {
  const [low, high] =
    one.isPercent || (!other.isPercent && one.values.includes(100)) ? [one, other] : [other, one];
  const shares = low.values.map(
    (value) => value! / (low.isPercent || !low.values.includes(100) ? 1 : 100),
  );
  const spots = shares.map((share, k) => high.values[k]! / share);
  const spot = spots[shares.indexOf(1)] ?? median(spots);
  return spots.every((own) => Math.abs(own / spot - 1) < 0.02)
    ? { spot: Number(spot.toPrecision(8)), shares }
    : undefined;
}

/** Undefined if the sheet holds nothing like a grid. */
export function readGrid(reading: Reading): VolTable | undefined {
  const top = reading.rows.slice(0, HEADING_LINES);
  const byDelta = top.flatMap(({ cells }) => cells).find(isByDelta);
  if (byDelta)
    throw new InputError(
      'file',
      `gives vols by delta, as in ${quoted(byDelta)}. Give them by strike or by moneyness`,
    );
  const index = headerIndex(reading.rows);
  if (index < 0 || index === reading.rows.length - 1) return undefined;
  if (
    Math.min(reading.rows.length, widthOf(reading.rows)) > 2 * LIMITS.surfaceExpiries ||
    reading.rows.length > 2 * LIMITS.surfaceStrikes
  ) {
    const most = `${LIMITS.surfaceExpiries} expiries and ${LIMITS.surfaceStrikes} strikes`;
    throw new InputError('file', `is no option chain, and a grid of vols may have ${most}`);
  }
  const titles = readTitles(reading, reading.rows.slice(0, index));
  const [header, ...rest] = turned(reading, ofOneDay(reading, reading.rows.slice(index)));
  const columns = range(header.length).filter((c) => c > 0 && isOnAxis(entryOf(header[c])));
  const side = range(columns.at(0) ?? 1);
  const isDated = (c: number): boolean =>
    roleOf(entryOf(header[c])) !== 'date' && rest.some((row) => isWrittenDate(entryOf(row[c])));
  const timeColumn =
    side.find(isDated) ?? side.find((c) => rest.some((row) => isWrittenTime(entryOf(row[c])))) ?? 0;
  const times = reading.times(
    rest.map((row) => row[timeColumn]),
    entryOf(header[timeColumn]),
  );
  const start = times.findIndex((time) => time !== undefined);
  if (start < 0 || columns.length === 0) return undefined;

  const hasNumbers = (row: Cell[]): boolean => columns.some((c) => isNumeric(entryOf(row[c])));
  const heads = [header, ...rest.slice(0, start).filter(hasNumbers)];
  const axes = heads.map((row) =>
    strikeRow(
      reading,
      columns.map((c) => row[c]),
    ),
  );
  const both = axes.length === 2 ? spotBetween(axes) : undefined;
  const strays = rest.filter(
    (row, r) => times[r] === undefined && hasNumbers(row) && !(both && r < start),
  );
  const stray = strays.find((row) => entryOf(row[timeColumn]) !== '') ?? strays.at(0);
  if (stray) {
    checkCell(stray[timeColumn].row, stray[timeColumn].column);
    const label = entryOf(stray[timeColumn]);
    const fault =
      label === ''
        ? 'these numbers are not the strikes of the moneyness above them, and have no'
        : `${quoted(label)} is not an`;
    throw lineError(
      stray[timeColumn].row.line,
      `${fault} expiry: a date, a tenor such as 6M, or years`,
    );
  }
  const strikes = both
    ? both.shares.map((share) => Number((share * both.spot).toPrecision(10)))
    : axes[0].values;

  const body = rest.flatMap((row, r) => (times[r] === undefined ? [] : { row, expiry: times[r] }));
  for (const [c, heading] of header.entries()) {
    const isRead =
      c === timeColumn ||
      roleOf(entryOf(heading)) === 'expiry' ||
      columns.includes(c) ||
      isLevel(entryOf(heading));
    const entries = body.map(({ row }) => entryOf(row[c]));
    if (isRead || entries.some(isWrittenTime) || !entries.some(isNumeric) || isCounter(entries))
      continue;
    checkCell(heading.row, heading.column);
    reading.warn(
      `The values under ${quoted(entryOf(heading))} were not read, as that is no strike.`,
    );
  }
  const cells = body.flatMap(({ row }) => columns.map((c) => row[c]));
  for (const cell of cells) reading.numberOrGap(cell, 'a vol');
  const quotes = volsIn(reading, cells).flatMap((vol, k) => {
    const { expiry } = body[Math.floor(k / columns.length)];
    return vol === undefined
      ? []
      : { line: cells[k].row.line, expiry, strike: strikes[k % columns.length]!, vol };
  });
  const levelsUnder = (...roles: string[]): [Time, number][] => {
    const column = header.findIndex((cell) => roles.includes(roleOf(entryOf(cell)) ?? ''));
    const levels =
      column < 0 ? [] : body.map(({ row }) => reading.numberOrGap(row[column], 'a level'));
    return levels.flatMap((level, r): [Time, number][] => (level ? [[body[r].expiry, level]] : []));
  };
  const corner = side.map((c) => entryOf(header[c])).join(' ');
  return {
    quotes,
    label: both ? 'strike' : `${titles.text} ${corner}`,
    marks: !both && axes[0].isPercent ? 'percent' : 'plain',
    spot: both?.spot ?? titles.spot ?? levelsUnder('spot', 'underlying').at(0)?.[1],
    forwards: new Map(levelsUnder('forward')),
  };
}
