import { describe, expect, test } from 'vitest';
import { chainText } from '../../bench/invented-chain.ts';
import { inlineFiles } from '../../src-main/files/file-fields.ts';
import { parseExperiment } from '../../src-shared/experiment/experiment-schema.ts';
import { DATE, PAIRS, refusal, ROWS } from './support.ts';

const FILES = {
  'chain.csv': `As of ${DATE}\n${chainText(ROWS)}`,
  'grid.csv': 'Tenor,90%,100%,110%\n1Y,24,21,19',
  'rates.csv': 'Tenor,Zero rate (continuous)\n1Y,3.5%',
  'cash.csv': 'Ex-date,Pay date,Amount\n2026-11-09,2026-11-20,4\n2027-05-10,2027-05-21,4.5',
  'prices.csv': 'Date,B,A,C\n2026-10-05,50,100,7',
  'one.csv': 'Date,Open,Close,Adj Close\n2026-07-03,1,100,90\n2026-10-05,1,101,95',
};

async function inlined(experiment) {
  const written = structuredClone(experiment);
  const opened = [];
  const warnings = await inlineFiles(written, async (path) =>
    Buffer.from(FILES[opened[opened.push(path) - 1]]),
  );
  return { ...written, opened, warnings: warnings.join('\n') };
}

describe("a market's files", () => {
  const market = {
    rate: { file: 'rates.csv' },
    spots: [2480, '50'],
    vols: [{ file: 'chain.csv', exercise: 'european' }, { file: 'grid.csv' }],
    dividends: [{ file: 'chain.csv' }, { file: 'cash.csv' }],
    correlation: 0.5,
  };

  test('become what could have been written, on the date of the quotes', async () => {
    const found = await inlined({ market });
    expect(found.market).toMatchObject({
      date: DATE,
      rate: { times: ['1Y'], rates: [0.035] },
      dividends: [
        { forwards: [PAIRS[0], PAIRS.at(-1)].map(([{ forward }]) => expect.closeTo(forward, 0)) },
        { cash: [{ time: '2027-05-10', amount: 4.5 }] },
      ],
      vols: [
        { times: ['2027-03-19', '2027-12-17'] },
        { moneyness: [0.9, 1, 1.1], vols: [[0.24, 0.21, 0.19]] },
      ],
    });
    expect(found.opened).toEqual(['rates.csv', 'chain.csv', 'cash.csv', 'grid.csv']);
    const option = { type: 'worst-of', strike: 1, maturity: '6M' };
    expect(() =>
      parseExperiment({ market: found.market, option, methods: [{ method: 'mc' }] }),
    ).not.toThrow();
  });

  test('say when the market has another date, or other forwards', async () => {
    const { warnings } = await inlined({
      market: { ...market, date: '2027-01-05', dividends: [0, 0] },
    });
    expect(warnings).toMatch(
      /chain.csv: The quotes are of 2027-01-04, and the market of 2027-01-05/,
    );
    expect(warnings).toMatch(/chain.csv: Its forward to 2027-12-17/);
  });

  test('name the field, the file and the key of a fault', async () => {
    const vols = [{ file: 'grid.csv', unitt: 'percent' }];
    expect(await refusal(inlined({ market: { spots: [1], vols } }))).toMatch(
      /^market.vols\[0\].unitt: "grid.csv".*"unit"/,
    );
  });
});

describe("a contract's history", () => {
  const option = { history: { file: 'prices.csv' } };

  test("is in the order of the market, or of a trade's assets", async () => {
    const found = await inlined({
      market: { names: ['A', 'B'], spots: [1, 1] },
      option,
      trades: [{ assets: ['B'], option: { ...option } }],
    });
    expect(found.option.history).toEqual({ dates: ['2026-10-05'], levels: [[100, 50]] });
    expect([found.trades[0].option.history.levels, found.opened]).toEqual([[[50]], ['prices.csv']]);
  });

  test('takes the closes as they were, not the adjusted ones', async () => {
    const found = await inlined({
      market: { spots: [1] },
      option: { history: { file: 'one.csv' } },
    });
    expect(found.option.history.levels).toEqual([[100], [101]]);
  });

  test('never guesses the column of an asset that it cannot find', async () => {
    const market = { names: ['A', 'X', 'B'], spots: [1, 1, 1] };
    expect(await refusal(inlined({ market, option }))).toMatch(/none is named "X"/);
  });
});
