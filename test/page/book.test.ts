import { describe, expect, it } from 'vitest';
import {
  bookOf,
  EMPTY_BOOK,
  ticketOf,
  withTicket,
} from '../../src-renderer/setup/book/book-draft.ts';
import { joinMarkets } from '../../src-renderer/setup/book/join-markets.ts';
import { PRESETS } from '../../src-renderer/setup/presets.ts';
import { planTrades } from '../../src-shared/experiment/book.ts';
import { dateAfter } from '../../src-shared/experiment/calendar.ts';
import { resolveCase } from '../../src-shared/experiment/cases.ts';
import type { CaseFields, MarketFields } from '../../src-shared/experiment/experiment.ts';
import { checkCorrelation } from '../../src-shared/finance/correlation.ts';
import type { Schedule } from '../../src-shared/finance/problem.ts';

const added = (ticket: CaseFields) =>
  withTicket(EMPTY_BOOK, ticket, { label: 'A', quantity: '-2' }, 'book');

const NOTE = PRESETS[0].experiment;
const TICKETS = [
  ...PRESETS.filter(({ experiment }) => !experiment.cases),
  ...[
    { maturity: '1Y', observations: { every: '5M' }, autocall: [1, 0.9, 0.8] },
    { maturity: '14M', fixings: [6000, 5000, 40_000], autocall: 1, issuerCall: { every: '6M' } },
    { maturity: 2, observations: { times: [0.5, '1Y'] }, autocall: 1 },
  ].map((terms) => ({
    title: JSON.stringify(terms),
    experiment: { ...NOTE, option: { ...NOTE.option, ...terms } },
  })),
];

describe('a ticket in a book', () => {
  it.each(TICKETS)(
    'is the same trade, and keeps its dates on a later day: $title',
    ({ experiment }) => {
      const market = { date: '2027-01-31', ...experiment.market };
      const ticket = { market, option: experiment.option };
      const book = added(ticket);
      const [{ problem }] = planTrades(bookOf(book));
      const dates = ({ market: { date }, option }: typeof problem) => {
        const { maturity, observations, exercise, averaging } = option as Record<string, never>;
        const times = [observations, exercise, averaging].flatMap(
          (it?: Schedule) => it?.times ?? [],
        );
        return [maturity, ...times].map((time) => dateAfter(date!, time));
      };
      const written = resolveCase(ticket);
      expect(dates(problem)).toEqual(dates(written));
      expect(problem.market).toMatchObject(written.market);
      expect(resolveCase(ticketOf(book, book.trades[0]))).toEqual(problem);

      const spots = market.spots!.map((spot) => 0.97 * spot);
      const later = { ...book.market, date: dateAfter(market.date, 9 / 365), spots };
      const [{ problem: moved }] = planTrades(bookOf({ ...book, market: later }));
      expect(dates(moved)).toEqual(dates(written));
      expect(moved.option.fixings).toEqual(written.option.fixings);
    },
  );

  const pair = (names: string[], correlation: number, spot = 100): MarketFields => ({
    rate: 0.03,
    names,
    spots: [spot, 100],
    vols: [0.2, 0.2],
    correlation,
  });

  it('names what the two markets disagree on, and keeps the chosen one', () => {
    const book = joinMarkets(EMPTY_BOOK, pair(['A', 'B'], 0.5), 'book');
    const [kept, taken] = (['book', 'ticket'] as const).map((winner) =>
      joinMarkets(book, pair(['b', 'A'], 0.6, 90), winner),
    );
    expect(kept).toMatchObject({
      market: book.market,
      assets: ['B', 'A'],
      clashes: ['spot of B', 'correlation of A and B'],
    });
    expect(taken.market).toMatchObject({
      spots: [100, 90],
      correlation: [
        [1, 0.6],
        [0.6, 1],
      ],
    });
  });

  it('completes the correlation without moving a given one', () => {
    const chain = [pair(['A', 'B'], 0.8), pair(['C', 'D'], 0.7), pair(['B', 'C'], 0.9)].reduce(
      (book, ticket) => joinMarkets(book, ticket, 'book'),
      joinMarkets(EMPTY_BOOK, pair(['A', 'B'], 0.8), 'book'),
    );
    const matrix = chain.market.correlation as number[][];
    expect([chain.clashes, chain.guessed.toSorted()]).toEqual([[], ['0,2', '0,3', '1,3']]);
    expect([matrix[0][1], matrix[1][2], matrix[2][3]]).toEqual([0.8, 0.9, 0.7]);
    expect(checkCorrelation(matrix, 4)).toBeUndefined();
  });
});
