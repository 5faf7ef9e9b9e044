// `sdbs curve`: zero rates, discount factors, par yields or bill rates, as a market's curve.
import { curveOptionsSchema, type CurveOptions } from '../../src-shared/api/quotes.ts';
import type { ReadCurve, ReadDividends, Surroundings } from '../../src-shared/api/quotes.ts';
import type { CurveFields } from '../../src-shared/experiment/experiment.ts';
import { formatPercent } from '../../src-shared/finance/digits.ts';
import { InputError, quoted } from '../../src-shared/input/input-error.ts';
import { lenientParser } from '../../src-shared/input/lenient-parser.ts';
import { LIMITS } from '../../src-shared/input/limits.ts';
import { lineError } from '../sheets/sheet.ts';
import { pillarsToCome, readPillars, type Pillar, type Pillars } from './pillars.ts';
import { entryOf, readQuotes, type QuoteFile, type Reading } from './reading.ts';
import { inUnit } from './vol-quotes.ts';
import { continuous, fromBill, fromPar, TIMES_A_YEAR, type Compounding } from './zero-rates.ts';

type Kind = NonNullable<CurveOptions['kind']>;

/** What a heading may say, in the order in which it is asked. */
const RATE_WORDS: [Kind, RegExp][] = [
  ['bill', /bank discount|discount (?:rate|yield)/i],
  ['discount', /disc|\bdfs?\b|price|factor|^p\(/i],
  ['zero', /zero|spot|\bzc|spread/i],
  ['par', /\bpar(?![a-z])|swap|coupon|\bcmt\b|\bdgs|ytm/i],
];
const DIVIDEND_WORDS: [Kind, RegExp][] = [
  ['yield', /yield|rate|%|^q$/i],
  ['forward', /forward|fwd|future/i],
  ['cash', /cash|amount|div/i],
];
const COMPOUNDING_WORDS: [Compounding, RegExp][] = [
  ['continuous', /contin|\bcont\b|\bcc\b/i],
  ['semiannual', /semi/i],
  ['quarterly', /quarterly/i],
  ['annual', /annual(?!i[sz])/i],
  ['simple', /simple/i],
];
/** With no sign, a table whose rates all lie under this is taken to hold fractions. */
const HIGHEST_FRACTION = 0.2;

const named = <Name>(words: [Name, RegExp][], text: string): Name | undefined =>
  words.find(([, pattern]) => pattern.test(text.replaceAll('_', ' ')))?.[0];

const parseOptions = lenientParser(curveOptionsSchema);

function rankOfRates(heading: string): number {
  const order: unknown[] = [undefined, 'bill', 'par', 'discount', 'zero'];
  if (/forward|fwd/i.test(heading)) return -1;
  return order.indexOf(named(RATE_WORDS, heading)) + (/rate|yield|mid/i.test(heading) ? 0.5 : 0);
}

/** Discount factors start near 1, and fall about as a rate would make them. */
function looksDiscounted(pillars: Pillar[]): boolean {
  const falls = pillars.every(({ value }, k) => k === 0 || value < pillars[k - 1].value);
  const fits = ({ value, years, cell }: Pillar): boolean =>
    value < 1 && -Math.log(value) < 0.2 * years && !String(entryOf(cell)).includes('%');
  return falls && pillars.every(fits);
}

function kindOf(reading: Reading, { heading, around, isDaily }: Pillars, pillars: Pillar[]): Kind {
  if (/forward|fwd/i.test(heading) && !reading.options.kind) {
    throw new InputError(
      'kind',
      `${quoted(heading)} seems to hold forward rates. Give zero rates, discount factors or par yields`,
    );
  }
  const told = reading.options.kind ?? named(RATE_WORDS, heading) ?? named(RATE_WORDS, around);
  if (told) return told;
  const isTreasury = isDaily && reading.usualOrder === 'mdy';
  const isFactors = !/rate|yield/i.test(heading) && looksDiscounted(pillars);
  const kind = isFactors ? 'discount' : isTreasury ? 'par' : 'zero';
  const names = {
    discount: 'discount factors',
    par: "par yields, as the US Treasury's are",
    zero: 'zero rates',
  };
  reading.warn(`The values were read as ${names[kind]}. --kind changes that.`);
  return kind;
}

/** The pillars with their values as fractions. */
function asFractions(reading: Reading, table: Pillars, pillars: Pillar[]): Pillar[] {
  const isBare = (cell: Pillar['cell']): boolean => !String(entryOf(cell)).includes('%');
  const largest = table.all
    .filter(isBare)
    .reduce((most, cell) => Math.max(most, Math.abs(reading.number(cell) ?? 0) || 0), 0);
  let unit = reading.options.unit;
  if (/\bbps?\b|basis p/i.test(table.heading.replaceAll('_', ' '))) unit ??= 'bp';
  if (/%|percent|pct/i.test(table.heading)) unit ??= 'percent';
  if (!unit && largest > 0) {
    // The Treasury and OptionMetrics write percentages, however low.
    const isKnown =
      (table.isDaily && reading.usualOrder === 'mdy') || /^\s*date days$/i.test(table.around);
    unit = largest >= HIGHEST_FRACTION || isKnown ? 'percent' : 'fraction';
    if (largest >= 30 && /spread/i.test(table.heading + table.around)) unit = 'bp';
    const said = `${largest} was read as ${formatPercent(inUnit(largest, unit))}`;
    if (largest < 1 || largest >= 30) {
      reading.warn(
        `The rates have no percent sign, so their unit is ambiguous: ${said}. Set --unit to percent, fraction or bp.`,
      );
    }
  }
  return pillars.map((pillar) =>
    unit && isBare(pillar.cell) ? { ...pillar, value: inUnit(pillar.value, unit) } : pillar,
  );
}

function zeroRatesOf(reading: Reading, table: Pillars, pillars: Pillar[], kind: Kind): number[] {
  if (kind === 'discount') {
    // Prices of bonds are for 100.
    const face = pillars[0].value > 20 ? 100 : 1;
    return pillars.map(({ value, years }) => -Math.log(value / face) / years);
  }
  const rates = asFractions(reading, table, pillars);
  if (kind === 'bill') {
    reading.warn('The values are discount rates of bills, on a year of 360 days.');
    return rates.map(fromBill);
  }
  const told =
    reading.options.compounding ?? named(COMPOUNDING_WORDS, `${table.heading} ${table.around}`);
  if (kind !== 'par') {
    if (!told && kind === 'zero')
      reading.warn('The rates were taken as continuously compounded. --compounding changes that.');
    return rates.map((pillar) => continuous(pillar, told ?? 'continuous'));
  }
  if (told === 'continuous' || told === 'simple') {
    throw new InputError(
      'compounding',
      'of par yields is how often they pay: annual, semiannual or quarterly',
    );
  }
  if (!told)
    reading.warn('The par yields were taken to pay twice a year. --compounding changes that.');
  return fromPar(rates, reading.date, TIMES_A_YEAR[told ?? 'semiannual']);
}

function checkCount(pillars: Pillar[]): Pillar[] {
  if (pillars.length <= LIMITS.curvePoints) return pillars;
  throw new InputError(
    'file',
    `has ${pillars.length} times, and the limit is ${LIMITS.curvePoints}`,
  );
}

function curveOf(reading: Reading, table: Pillars, known?: Kind): CurveFields {
  const pillars = checkCount(pillarsToCome(reading, table.pillars));
  const last = pillars.at(-1)!;
  if (last.years > LIMITS.maturity) {
    throw lineError(
      last.cell.row.line,
      `${last.time} is more than ${LIMITS.maturity} years away. Check --time-unit`,
    );
  }
  const rates = zeroRatesOf(reading, table, pillars, known ?? kindOf(reading, table, pillars));
  const wrong = pillars.find((_, k) => !(Math.abs(rates[k]) < LIMITS.rate));
  if (wrong) {
    throw lineError(
      wrong.cell.row.line,
      `${quoted(entryOf(wrong.cell))} gives no rate under 100% a year. Check --kind and --unit`,
    );
  }
  return {
    times: pillars.map(({ time }) => time),
    rates: rates.map((rate) => Number(rate.toPrecision(10))),
  };
}

async function readTimed<Found>(
  file: QuoteFile,
  options: unknown,
  market: Surroundings,
  read: (reading: Reading) => Found | undefined,
): Promise<Found> {
  const found = await readQuotes(file, parseOptions(options), market, read);
  if (found) return found;
  throw new InputError(
    'file',
    'holds no curve. It needs times, such as 6M or dates, with a value for each',
  );
}

export function readCurveFile(
  file: QuoteFile,
  options: unknown = {},
  market: Surroundings = {},
): Promise<ReadCurve> {
  return readTimed(file, options, market, (reading) => {
    const { kind } = reading.options;
    if (DIVIDEND_WORDS.some(([own]) => own === kind))
      throw new InputError('kind', `${kind} is for dividends`);
    reading.hasNoThousands = true;
    const table = readPillars(reading, rankOfRates);
    return table && { rate: curveOf(reading, table), warnings: reading.warnings };
  });
}

function dividendsIn(reading: Reading, table: Pillars): ReadDividends['dividends'] {
  const hasSigns = table.pillars.some(({ cell }) => String(entryOf(cell)).includes('%'));
  const kind = reading.options.kind ?? (hasSigns ? 'yield' : named(DIVIDEND_WORDS, table.heading));
  if (!kind) throw new InputError('kind', 'the values may be yields, forwards or cash. Set --kind');
  if (kind !== 'cash' && kind !== 'forward') return curveOf(reading, table, kind);
  if (kind === 'forward') {
    const pillars = checkCount(pillarsToCome(reading, table.pillars));
    return { times: pillars.map(({ time }) => time), forwards: pillars.map(({ value }) => value) };
  }
  const toCome = checkCount(table.pillars.filter(({ years }) => years > 0));
  if (toCome.length === 0) throw new InputError('file', `has no dividend after ${reading.date}`);
  return { cash: toCome.map(({ time, value }) => ({ time, amount: value })) };
}

/** Yields, forwards or cash amounts, as an asset's `dividends`. */
export function readDividendFile(
  file: QuoteFile,
  options: unknown = {},
  market: Surroundings = {},
): Promise<ReadDividends> {
  return readTimed(file, options, market, (reading) => {
    const table = readPillars(reading, (heading) => (named(DIVIDEND_WORDS, heading) ? 1 : 0));
    return table && { dividends: dividendsIn(reading, table), warnings: reading.warnings };
  });
}
