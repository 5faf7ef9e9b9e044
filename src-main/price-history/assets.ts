import { someOf, type PriceHistoryOptions } from '../../src-shared/api/price-history.ts';
import { InputError, quoted } from '../../src-shared/input/input-error.ts';
import { folded } from '../../src-shared/input/suggest.ts';
import type { Report } from './notes.ts';
import { groupsOf, type Judged } from './roles/roles.ts';
import { within, type Source } from './sources.ts';

/** A column that is taken as an asset's prices, or as its returns. */
export interface Asset {
  name: string;
  judged: Judged;
  source: Source;
  isReturns: boolean;
}

/** As in "Close (USD)", where the rest of the heading names no asset. */
const CURRENCY =
  /^(?:USDT?|EUR|GBP|JPY|CHF|CNY|HKD|CAD|AUD|INR|KRW|BRL|RUB|TRY|PLN|SEK|元|円|원)?$/i;

const hasNumbers = ({ role }: Judged): boolean => role !== 'text' && role !== 'empty';
export const headingOf = ({ column }: Judged): string =>
  column.heading || `column ${column.index + 1}`;
const largest = ({ behaviour }: Judged): number => Math.max(...behaviour.sample.map(Math.abs));

/** The columns of a file of returns. A risk-free rate among them never falls below zero. */
function returnColumns({ columns }: Source, isGiven: boolean): Judged[] | undefined {
  const [returns, prices] = ['return', 'price'].map((role) =>
    columns.filter((one) => one.role === role),
  );
  const size = Math.max(0, ...returns.map(largest));
  const isSmall = (one: Judged): boolean => !one.claim.field && largest(one) <= size;
  const isAmongReturns =
    prices.length < returns.length &&
    prices.every(isSmall) &&
    returns.some(({ claim }) => claim.field !== 'return');
  if (returns.length === 0 ? !isGiven : prices.length > 0 && !isAmongReturns && !isGiven)
    return undefined;
  const kept = columns.filter(
    (one) =>
      one.role === 'return' ||
      (['price', 'other field'].includes(one.role) && (returns.length === 0 || isSmall(one))),
  );
  return groupsOf(kept, (one) => one.column.ticker || one).map(
    (group) => group.find(({ role }) => role === 'return') ?? group[0],
  );
}

function withField(price: Judged, field: string | undefined, source: Source): Judged {
  if (field === undefined) return price;
  const isNamed = ({ column, claim }: Judged): boolean =>
    [column.heading, column.heading.replace(claim.stem, '')].some(
      (text) => folded(text).replace(/\P{L}/gu, '') === folded(field).replace(/\P{L}/gu, ''),
    );
  const siblings = source.columns.filter(
    ({ claim, column }) => column.ticker === price.column.ticker && claim.stem === price.claim.stem,
  );
  const fields = [...new Set([...(price.fields ?? []), ...siblings])].filter(hasNumbers);
  const chosen = fields.find(isNamed);
  if (chosen) return { ...chosen, fields };
  const message = `${quoted(price.column.ticker || headingOf(price))} has no field ${quoted(field)}. It has ${someOf(fields.map(headingOf), 12)}`;
  throw within(source.label, new InputError('field', message));
}

function nameOf({ column, claim, fields }: Judged, source: Source, count: number): string {
  if (column.ticker) return column.ticker;
  const isField = fields !== undefined || (claim.field !== undefined && CURRENCY.test(claim.stem));
  const stem = claim.field && !CURRENCY.test(claim.stem) ? claim.stem : '';
  if (count > 1) return (isField && stem) || column.heading;
  return source.label && (isField || !column.heading) ? stem || source.title : column.heading;
}

export function assetsOf(source: Source, { field, values }: PriceHistoryOptions): Asset[] {
  const returns = values === 'prices' ? undefined : returnColumns(source, values !== undefined);
  const prices = source.columns.filter(
    ({ role }) =>
      role === 'price' ||
      (values === 'prices' &&
        role === 'return' &&
        !source.columns.some((one) => one.role === 'price')),
  );
  const chosen = (returns ?? prices).map((one) => withField(one, field, source));
  for (const { column, claim, fields } of chosen) {
    if (fields && fields.length > 1) {
      if (field === undefined && ['open', 'high', 'low'].includes(claim.field ?? '')) {
        source.notes.warn(
          `No close was found, so ${quoted(column.heading)} was taken as the price.`,
        );
      }
      source.notes.guess(
        'field',
        (claim.field && column.heading.replace(claim.stem, '').replace(/^[\W_]+|[\W_]+$/g, '')) ||
          column.heading ||
          `column ${column.index + 1}`,
      );
    }
  }
  return chosen.map((judged) => ({
    name: nameOf(judged, source, chosen.length),
    judged,
    source,
    isReturns: returns !== undefined,
  }));
}

/** Two files that head their prices alike hold two assets, unless a ticker says that they are one. */
export function tellApart(assets: Asset[], report: Report): void {
  if (assets.some(({ name }) => !name))
    report.notes().warn('Columns with no heading were named by number.');
  assets.forEach((asset, i) => (asset.name ||= `Asset ${i + 1}`));
  for (const alike of groupsOf(assets, ({ name }) => name).filter((group) => group.length > 1)) {
    if (new Set(alike.map(({ source }) => source)).size < alike.length) {
      report.notes().warn(`More than one column is named ${quoted(alike[0].name)}.`);
    } else if (!areParts(alike)) {
      for (const asset of alike) {
        const isOnly = assets.filter(({ source }) => source === asset.source).length === 1;
        asset.name = isOnly ? asset.source.title : `${asset.source.title} ${asset.name}`;
      }
    }
  }
}

/** Whether these are one asset's history in several files, such as a file for each year. */
export function areParts(alike: Asset[]): boolean {
  if (new Set(alike.map(({ source }) => source)).size < alike.length) return false;
  if (alike.every(({ judged }) => judged.column.ticker)) return true;
  const spans = alike.map(({ judged }) => judged.column.timeline.days).sort((a, b) => a[0] - b[0]);
  return spans.every((days, i) => i === 0 || days[0] >= spans[i - 1].at(-1)!);
}
