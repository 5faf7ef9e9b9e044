import * as fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import {
  A,
  B,
  bars,
  C,
  calendar,
  closes,
  covariance,
  DAYS,
  expectMarket,
  logReturns,
  ohlc,
  read,
  textOf,
} from './support.ts';

const [a, b, c] = [A, B, C].map(closes);
const rows = (cells: (r: number) => (string | number)[]) =>
  DAYS.map((day, r) => [day, ...cells(r)]);
const change = (r: number) => 100 * (a[r] / A[r].previous - 1);

describe('one asset among its fields', () => {
  it.each([
    'Datum,Eröffnung,Hoch,Tief,Schlusskurs,Umsatz',
    '日付,始値,高値,安値,終値,出来高',
    '日期,开盘价,最高价,最低价,收盘价,成交量',
    'Дата,Откр.,Макс.,Мин.,Цена,Объём',
    'date,1. open,2. high,3. low,4. close,5. volume',
    'Date,PX_OPEN,PX_HIGH,PX_LOW,PX_LAST,PX_VOLUME',
    'Date,askopen,askhigh,asklow,askclose,tickqty',
    'Date,Open (USD),High (USD),Low (USD),Close (USD),Volume (BTC)',
    'Date,o,h,l,c,v',
    'วันที่,เปิด,สูงสุด,ต่ำสุด,ปิด,ปริมาณ',
  ])('under %s', async (header) => {
    const market = await read([header, ...rows((r) => [...ohlc(A[r]), A[r].volume])]);
    expectMarket(market, [[header.split(',')[4], a]]);
    expect(market.leftOut.map(({ role }) => role)).toEqual(['open', 'high', 'low', 'volume']);
  });

  it('by the data alone, in any order', async () => {
    const order = fc.shuffledSubarray(['open', 'high', 'low', 'close', 'volume'] as const, {
      minLength: 5,
    });
    const property = fc.asyncProperty(
      fc.integer({ min: 1, max: 999 }),
      order,
      async (seed, fields) => {
        const series = bars(seed, 80);
        const market = await read([
          'Date,k0,k1,k2,k3,k4',
          ...rows((r) => fields.map((field) => series[r][field])),
        ]);
        expectMarket(market, { [`k${fields.indexOf('close')}`]: closes(series) });
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 40 });
  });

  it.each([
    [
      'Close',
      'Date,Close,Return,Dividends,Market Cap',
      (r: number) => [a[r], change(r), r === 9 ? 0.5 : 0, a[r] * 1e7],
    ],
    ['Acme', 'Date,Acme,x,y,z', (r: number) => [a[r], change(r), A[r].volume, 7000 - r]],
    [
      'Price',
      'Date,Price,Vol.,Change %',
      (r: number) => [a[r], `${A[r].volume / 1e6}M`, `${change(r).toFixed(2)}%`],
    ],
    ['Adj Close', 'Date,Close,Adj Close', (r: number) => [2 * a[r] + r, a[r]]],
    ['Mid', 'Date,Bid,Ask,Mid', (r: number) => [a[r] - 0.1, a[r] + 0.1, a[r]]],
    [
      'BidClose',
      'Date,BidOpen,BidHigh,BidLow,BidClose,AskOpen,AskHigh,AskLow,AskClose',
      (r: number) => [...ohlc(A[r]), ...ohlc(A[r]).map((price) => price + 0.1)],
    ],
    [
      'X.Close',
      'Date,X.Open,X.High,X.Low,X.Close,mavg',
      (r: number) => [...ohlc(A[r]), r < 10 ? '' : a.slice(r - 10, r).reduce((x, y) => x + y) / 10],
    ],
  ])('takes %s of %s', async (name, header, cells) => {
    expectMarket(await read([header, ...rows(cells)]), { [name]: a });
  });

  it('from an exchange that writes Unix times and no header', async () => {
    const lines = DAYS.map((day, r) => [
      Date.parse(day),
      ...ohlc(A[r]),
      A[r].volume / 7,
      Date.parse(day) + 86_399_999,
      A[r].volume * a[r],
      0,
    ]);
    expectMarket(await read(lines), { 'Asset 1': a });
  });

  it('warns where there is no close', async () => {
    const market = await read(['Date,Open,High,Low', ...rows((r) => ohlc(A[r]).slice(0, 3))]);
    expect(market.warnings).toEqual([expect.stringContaining('"Open" was taken as the price')]);
  });

  it('takes any column that is named', async () => {
    const market = await read(['Date,Open,High,Low,Close', ...rows((r) => ohlc(A[r]))], {
      columns: ['High'],
    });
    expectMarket(market, { High: A.map(({ high }) => high) });
  });
});

describe('assets stay assets', () => {
  it.each([
    'LOW,OPEN,VOL',
    'High Yield,Low Vol,Total Return',
    'Value,Mid,Growth',
    'Gold Price,Oil Price,Dividend ETF',
    'Low,Mid,High',
    'CAC40,ID,DAY',
    'Close,Close,Close',
  ])('under %s', async (header) => {
    const market = await read([`Date,${header}`, ...rows((r) => [a[r], b[r], c[r]])]);
    expectMarket(
      market,
      header.split(',').map((name, i) => [name, [a, b, c][i]]),
    );
  });

  it('when they start from one level, or move together', async () => {
    const property = fc.asyncProperty(
      fc.integer({ min: 1, max: 999 }),
      fc.constantFrom(8, 15, 25, 60),
      fc.constantFrom(0, 0.8),
      async (seed, count, common) => {
        const walks = [0, 1, 2, 3, 4].map((i) => closes(bars(seed + 1000 * i, 100)));
        const lines = rows((r) =>
          walks.slice(1).map((own) => (common * walks[0][r] + (1 - common) * own[r]).toFixed(2)),
        );
        expect((await read(['Date,P,Q,R,S', ...lines.slice(0, count)])).names).toHaveLength(4);
      },
    );
    await fc.assert(property, { seed: 2, numRuns: 100 });
  });
});

describe('a file of returns', () => {
  const simple = (prices: number[]) => logReturns(prices).map(Math.expm1);
  const vol = (prices: number[], periods: number) =>
    Math.sqrt(periods * covariance(logReturns(prices), logReturns(prices)));

  it.each([
    ['returns', (value: number) => value],
    ['percent-returns', (value: number) => 100 * value],
    ['returns', (value: number) => `${100 * value}%`],
  ])('is called one, with %s', async (kind, write) => {
    const market = await read([
      'Date,X,Y',
      ...rows((r) => [a, b].map((own) => write(simple(own)[r]))).slice(0, -1),
    ]);
    expect(market.warnings[0]).toMatch(/holds returns, not prices/);
    expect(market.guesses).toContainEqual({ option: 'values', value: kind });
    expect(market.spots).toEqual([null, null]);
    expect(market.vols[1]).toBeCloseTo(vol(b, 252), 10);
  });

  it('may be said to hold log returns', async () => {
    const market = await read(['X', ...logReturns(a).map(String)], { values: 'log-returns' });
    expect(market.vols[0]).toBeCloseTo(vol(a, 252), 10);
  });

  it('is read up to the next table', async () => {
    const months = simple(a).map(
      (value, r) =>
        `${2001 + Math.floor(r / 12)}${String((r % 12) + 1).padStart(2, '0')},  ${100 * value},  ${100 * simple(b)[r]},  0.2${r % 3}`,
    );
    const header = ',Mkt-RF,SMB,RF';
    const market = await read([
      'This file was made from the 202401 database.',
      'The bill rate is from X, Inc.',
      '',
      header,
      ...months,
      '',
      ' Annual Factors: January-December',
      header,
      '2001, 9.5, -2.1, 3.1',
      '2002, -4.5, 2.1, 3.0',
    ]);
    expect(market).toMatchObject({
      names: ['Mkt-RF', 'SMB', 'RF'],
      periodsPerYear: 12,
      lastDate: '2005-11-01',
    });
    expect(market.vols[0]).toBeCloseTo(vol(a, 12), 10);
    expect(market.warnings[0]).toMatch(/Another table starts on line 66/);
  });
});

describe('text', () => {
  it.each([
    ['shift_jis', '日付,東西製鋼,みなと銀行'],
    ['shift_jis', 'Date,トヨタ,ソニー'],
    ['euc-jp', '日付,東西製鋼,みなと銀行'],
    ['gbk', '日期,长江电力,平安银行'],
    ['gbk', 'Date,贵州茅台,招商银行'],
    ['big5', '日期,台積電,鴻海'],
    ['big5', 'Date,台積電,中華電信'],
    ['euc-kr', '날짜,삼성전자,현대차'],
    ['euc-kr', 'Date,삼성전자,현대차'],
    ['windows-1251', 'Дата,Газпром,Сбербанк'],
    ['windows-1251', 'Date,ЛУКОЙЛ,Сбербанк'],
    ['koi8-r', 'Дата,Газпром,Сбербанк'],
    ['cp866', 'Дата,Газпром,Сбербанк'],
    ['windows-1252', 'Date,Société Générale,Münchener Rück'],
    ['windows-1252', 'Date,Ações,Ørsted €'],
  ])('in %s: %s', async (encoding, header) => {
    const market = await read(
      iconv.encode(textOf([header, ...rows((r) => [a[r], b[r]])]), encoding),
    );
    expect(market.names).toEqual(header.split(',').slice(1));
  });

  it('in the encoding that is given', async () => {
    const bytes = iconv.encode(textOf(['Date,Αθήνα', ...rows((r) => [a[r]])]), 'windows-1253');
    expect((await read(bytes)).warnings[0]).toContain('--encoding');
    expect(await read(bytes, { encoding: 'windows-1253' })).toMatchObject({
      names: ['Αθήνα'],
      warnings: [],
    });
    await expect(read(bytes, { encoding: 'greekish' })).rejects.toThrow(/^encoding: /);
  });

  it('with a thousands point', async () => {
    const whole = c.map((price) => Math.round(50 * price));
    const lines = (more: (r: number) => string) =>
      DAYS.map(
        (day, r) =>
          `"${day.split('-').reverse().join('.')}","${whole[r].toLocaleString('de')}"${more(r)}`,
      );
    const withChange = lines((r) => `,"${change(r).toFixed(2).replace('.', ',')}%"`);
    expectMarket(await read(['Data,Último,Var%', ...withChange]), { Último: whole });
    await expect(read(['Data,Último', ...lines(() => '')])).rejects.toThrow(
      /^decimal: .*--decimal/,
    );
    expectMarket(await read(['Data,Último', ...lines(() => '')], { decimal: ',' }), {
      Último: whole,
    });
    const about = [
      'Date\tX',
      ...['985', '998', '1.004', '1.012'].map((text, r) => `${calendar(4)[r]}\t${text}`),
    ];
    expect((await read(about)).spots).toEqual([1012]);
  });
});

it.each(['iShares Core DAX', 'Class K shares', 'Société Vol Target'])(
  'the fund %s is no volume',
  async (name) => {
    const market = await read([['Date', name, 'B'], ...rows((r) => [a[r], b[r]])]);
    expectMarket(market, { [name]: a, B: b });
  },
);
