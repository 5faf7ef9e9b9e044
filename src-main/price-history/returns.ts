import type { PriceHistoryOptions } from '../../src-shared/api/price-history.ts';
import { InputError, quoted } from '../../src-shared/input/input-error.ts';
import type { Asset } from './assets.ts';
import type { Notes } from './notes.ts';
import { usualStep } from './scale.ts';
import type { Series } from './series.ts';
import { cellAt, lineError } from '../sheets/sheet.ts';
import { median } from './statistics.ts';

type Kind = NonNullable<PriceHistoryOptions['values']>;

/** Returns that would make a vol above this are in percent: a vol of 2% would come out so. */
const HIGHEST_VOL = 2;

/** One log return for each step that is `usual`. */
export function returnsOfPrices({ values }: Series, usual: boolean[]): Float64Array {
  const returns = new Float64Array(usual.length);
  let count = 0;
  for (let i = 0; i < usual.length; i++)
    if (usual[i]) returns[count++] = Math.log(values[i + 1] / values[i]);
  return returns.subarray(0, count);
}

/** Returns are for their own period, so they can be paired only with others of the same. */
export function checkAlike(assets: Asset[], all: Series[]): void {
  const prices = assets.find(({ isReturns }) => !isReturns);
  const returns = assets.find(({ isReturns }) => isReturns);
  if (prices && returns) {
    throw new InputError(
      'columns',
      `${quoted(returns.name)} holds returns, and ${quoted(prices.name)} prices. Choose one kind with --columns`,
    );
  }
  const other =
    returns &&
    all.find(
      ({ days }) =>
        days.length > 2 && Math.abs(Math.log(usualStep(days) / usualStep(all[0].days))) > 0.5,
    );
  if (other) {
    throw new InputError(
      'columns',
      `the returns of ${quoted(all[0].name)} and ${quoted(other.name)} are over periods of different lengths. Choose one kind with --columns`,
    );
  }
}

const hasPercentSigns = ({ judged: { column } }: Asset): boolean =>
  column.timeline.rows.some((row) => String(cellAt(row, column.index)).endsWith('%'));

function guessKind(assets: Asset[], all: Series[], periods: number): Kind {
  const sizes = all.map(({ values }) =>
    Math.sqrt((periods * values.reduce((sum, value) => sum + value * value, 0)) / values.length),
  );
  const isPercent =
    median(sizes) > HIGHEST_VOL || all.some(({ values }) => values.some((value) => value <= -1));
  const isLog = assets.every(({ judged, source }) =>
    /log(?!i)|\bln\b/i.test(`${judged.column.heading} ${source.title}`),
  );
  return `${isPercent ? 'percent-' : ''}${isLog ? 'log-' : ''}returns`;
}

/** The log returns of a file that holds returns. */
export function returnsAsGiven(
  assets: Asset[],
  all: Series[],
  periods: number,
  given: Kind | undefined,
  notes: Notes,
): Float64Array[] {
  const kind = given ?? guessKind(assets, all, periods);
  const [isPercent, isLog] = [kind.includes('percent'), kind.includes('log')];
  notes.guess('values', kind);
  notes.warn(
    `The file holds returns, not prices, so it gives no spots. They were read as ${isLog ? 'log' : 'simple'} returns, ` +
      `with ${isPercent ? '1' : '0.01'} for 1%. --values sets another kind.`,
  );
  return all.map(({ name, values, lines }) => {
    // A percent sign was applied as the number was read.
    const unit =
      isPercent && !hasPercentSigns(assets.find((asset) => asset.name === name)!) ? 100 : 1;
    return Float64Array.from(values, (value, i) => {
      if (isLog) return value / unit;
      if (value > -unit) return Math.log1p(value / unit);
      throw lineError(
        lines[i],
        `${quoted(name)} has the return ${value}, a loss of everything or more. Check --values, or skip it with --missing`,
      );
    });
  });
}
