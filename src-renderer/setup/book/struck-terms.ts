// A ticket may say "today's spots" and "1Y". A trade must still be the same trade tomorrow.
import { dateAfter } from '../../../src-shared/experiment/calendar.ts';
import { resolveCase } from '../../../src-shared/experiment/cases.ts';
import type {
  MarketFields,
  OptionFields,
  ScheduleFields,
} from '../../../src-shared/experiment/experiment.ts';
import type { Note, Option, Schedule } from '../../../src-shared/finance/problem.ts';
import { looksLikeDate } from '../../../src-shared/input/dates.ts';

const SCHEDULES = ['observations', 'exercise', 'averaging', 'issuerCall'] as const;

/** The terms with their fixings as levels, and their times tied to dates. */
export function struckTerms(
  market: MarketFields & { date: string },
  option: OptionFields,
): OptionFields {
  const productOf = (terms: OptionFields): Partial<Omit<Note, 'type'> & Omit<Option, 'type'>> => ({
    ...resolveCase({ market, option: terms }).option,
    standing: undefined,
  });
  const product = productOf(option);
  const dateOf = (years: number): string => dateAfter(market.date, years);
  const fixed: OptionFields = {
    ...option,
    ...(option.fixings === 'spots' && { fixings: market.spots }),
  };
  const hasYears = typeof option.maturity === 'number' && product.maturity! > 0;
  if (option.start) return hasYears ? { ...fixed, maturity: dateOf(product.maturity!) } : fixed;

  const isFresh = !Array.isArray(option.fixings) && !option.averaged && !option.history;
  const dated: OptionFields = {
    ...fixed,
    ...(!looksLikeDate(String(option.maturity)) && { maturity: dateOf(product.maturity!) }),
    ...(isFresh && product.maturity! > 0 && { start: market.date }),
  };
  const written = SCHEDULES.map((key) => option[key] as ScheduleFields | undefined);
  const times = written.flatMap((schedule) => schedule?.times ?? []);
  const staysPut = times.every((time) =>
    isFresh ? typeof time === 'string' : looksLikeDate(String(time)),
  );
  try {
    if (staysPut && JSON.stringify(productOf(dated)) === JSON.stringify(product)) return dated;
  } catch {
    // Steps from the start may make another number of dates than steps back from the maturity did.
  }

  const listed = (key: string, schedule: unknown): object | undefined =>
    typeof schedule === 'object'
      ? { [key]: { times: (schedule as Schedule).times.map(dateOf) } }
      : undefined;
  return {
    ...dated,
    ...listed('observations', product.observations),
    ...listed('exercise', product.exercise),
    ...listed('averaging', product.averaging),
    ...(Array.isArray(option.autocall) && { autocall: product.autocall }),
    ...(option.issuerCall && { issuerCall: product.issuerCall ?? false }),
  };
}
