import ExcelJS from 'exceljs';
import { describe, expect, it } from 'vitest';
import { previewPriceHistory } from '../../src-main/price-history/read.ts';
import {
  A,
  B,
  bars,
  C,
  closes,
  DAYS,
  expectMarket,
  ohlc,
  read,
  readFiles,
  textOf,
  type Line,
} from './support.ts';

const [a, b, c] = [A, B, C].map(closes);
const rows = (cells: (r: number) => (string | number)[]) =>
  DAYS.map((day, r) => [day, ...cells(r)]);
const both = rows((r) => [...ohlc(A[r]), ...ohlc(B[r])]);
const long = (cells: (name: string, bar: (typeof A)[number], day: string, r: number) => Line) =>
  Object.entries({ AAA: A, LOW: B }).flatMap(([name, series]) =>
    DAYS.map((day, r) => cells(name, series[r], day, r)),
  );
const compact = (day: string) => day.replaceAll('-', '');
const FIELDS = ['Open', 'High', 'Low', 'Close'];
const named = (heading: (ticker: string, field: string) => string) => [
  ['Date', ...['AAA', 'LOW'].flatMap((ticker) => FIELDS.map((field) => heading(ticker, field)))],
  ...both,
];

describe('two assets, one with the ticker LOW', () => {
  it.each(
    Object.entries<Line[]>({
      'fields over tickers': [
        'Price,Close,Close,High,High,Low,Low,Volume,Volume',
        'Ticker,AAA,LOW,AAA,LOW,AAA,LOW,AAA,LOW',
        'Date,,,,,,,,',
        ...rows((r) =>
          (['close', 'high', 'low', 'volume'] as const).flatMap((field) => [
            A[r][field],
            B[r][field],
          ]),
        ),
      ],
      'closes over tickers': [
        ',Adj Close,Adj Close',
        ',AAA,LOW',
        'Date,,',
        ...rows((r) => [a[r], b[r]]),
      ],
      'merged tickers over fields': [
        'Daily prices',
        ',AAA,,,,LOW,,,',
        ['Date', ...FIELDS, ...FIELDS],
        ...both,
      ],
      'merged fields over tickers': [
        ',Close,,Volume,',
        'Date,AAA,LOW,AAA,LOW',
        ...rows((r) => [a[r], b[r], A[r].volume, B[r].volume]),
      ],
      'tickers over unknown fields': [
        ',AAA,AAA,AAA,AAA,LOW,LOW,LOW,LOW',
        'Pvm,f1,f2,f3,f4,f1,f2,f3,f4',
        ...both,
      ],
      'a Bloomberg sheet': [
        'Start Date,1/6/2020',
        'End Date,',
        ',AAA,LOW',
        ',Last Price,Last Price',
        'Dates,PX_LAST,PX_LAST',
        ...rows((r) => [a[r], b[r]]),
      ],
      prefixes: named((ticker, field) => `${ticker}.${field}`),
      suffixes: named((ticker, field) => `${field.toLowerCase()}_${ticker}`),
      tuples: named((ticker, field) => `"('${field}', '${ticker}')"`),
      'a row for each date and ticker': [
        'date,open,high,low,close,volume,Name',
        ...long((name, bar, day) => [day, ...ohlc(bar), bar.volume, name]),
      ],
      Tushare: [
        ',ts_code,trade_date,open,high,low,close,pre_close,change,pct_chg,vol,amount',
        ...long((name, bar, day, r) => [
          r,
          name,
          compact(day),
          ...ohlc(bar),
          bar.previous,
          (bar.close - bar.previous).toFixed(2),
          (100 * (bar.close / bar.previous - 1)).toFixed(4),
          bar.volume / 100,
          bar.volume * bar.close,
        ]),
      ],
      'the Moscow Exchange': [
        'history',
        '',
        'BOARDID;TRADEDATE;SHORTNAME;SECID;NUMTRADES;VALUE;OPEN;LOW;HIGH;LEGALCLOSEPRICE;WAPRICE;CLOSE;VOLUME;MARKETPRICE2',
        ...long((name, { open, high, low, close, volume }, day) =>
          [
            'TQBR',
            day,
            `${name} ао`,
            name,
            volume % 9999,
            volume * close,
            open,
            low,
            high,
            open,
            open,
            close,
            volume,
            open,
          ].join(';'),
        ),
        '',
        'history.cursor',
        'INDEX;TOTAL;PAGESIZE',
        '0;120;200',
      ],
      'Stooq and Finam': [
        '<TICKER>,<PER>,<DATE>,<TIME>,<OPEN>,<HIGH>,<LOW>,<CLOSE>,<VOL>,<OPENINT>',
        ...long((name, bar, day) => [
          name,
          'D',
          compact(day).slice(2),
          '000000',
          ...ohlc(bar),
          bar.volume,
          0,
        ]),
      ],
      'a row for each field': [
        'date,ticker,variable,value',
        ...(['open', 'close', 'volume'] as const).flatMap((field) =>
          long((name, bar, day) => [day, name, field, bar[field]]),
        ),
      ],
      Eurostat: [
        'DATAFLOW,LAST UPDATE,freq,geo,TIME_PERIOD,OBS_VALUE,OBS_FLAG',
        ...long((name, bar, day) => [
          'ESTAT:X(1.0)',
          '21/06/24 23:00:00',
          'D',
          name,
          day,
          bar.close,
          '',
        ]),
      ],
      'long rows with no header': long((name, bar, day) => [name, day, ...ohlc(bar), bar.volume]),
      'joined downloads': long(
        (name, bar, day, r) => `${r === 0 ? 'Symbol,Date,Close\n' : ''}${name},${day},${bar.close}`,
      ),
      'a day split over rows': [
        'Date,AAA,LOW',
        ...DAYS.flatMap((day, r) => [
          `${day} 00:00:00+09:00,${a[r]},`,
          `${day} 00:00:00-05:00,,${b[r]}`,
        ]),
      ],
      'hourly rows': [
        'Date,Time,AAA,LOW',
        ...DAYS.flatMap((day, r) => [
          [day, '4:00 PM', a[r], b[r]],
          [day, '9:30 AM', A[r].open, B[r].open],
        ]),
      ],
      'dates along the top': [
        ['Ticker', ...DAYS],
        ['AAA', ...a],
        ['LOW', ...b.map((price) => `${price} p`)],
      ],
      'row names with no heading': [
        '"AAA" "LOW"',
        ...DAYS.map((day, r) => `"${day}" ${a[r]} ${b[r]}`),
      ],
      'year, month and day apart': [
        'Year,Month,Day,AAA,LOW',
        ...DAYS.map((day, r) => [...day.split('-').map(Number), a[r], b[r]]),
      ],
      'no dates': ['AAA,LOW', ...a.map((price, r) => [price, b[r]])],
      'no dates and a counter': ['Day,AAA,LOW', ...a.map((price, r) => [r + 500, price, b[r]])],
    }),
  )('from %s', async (_name, lines) => expectMarket(await read(lines), { AAA: a, LOW: b }));

  it.each(
    Object.entries({
      'tickers over the dates': ['AAA,,,LOW,', 'Date,PX_LAST,,Date,PX_LAST'],
      'tickers over the prices': [',AAA,,,LOW', 'Date,Close,,Date,Close'],
      'labelled tickers': [
        'Security,AAA,,Security,LOW',
        'Period,D,,Period,D',
        'Date,PX_LAST,,Date,PX_LAST',
      ],
      'tickers as headings': ['Date,AAA,,Date,LOW'],
      'tickers alone': ['AAA,,,LOW,'],
    }),
  )('from a date column each, with %s', async (_name, header) => {
    const own = DAYS.map((day, r) => [day, b[r]]).toSpliced(20, 2);
    const market = await read([
      ...header,
      ...DAYS.map((day, r) => [day, a[r], '', ...(own[r] ?? [])]),
    ]);
    expectMarket(market, { AAA: a.toSpliced(20, 2), LOW: b.toSpliced(20, 2) });
  });
});

describe('tickers', () => {
  it('may be numbers', async () => {
    const lines = DAYS.flatMap((day, r) => [
      [day, 7203, a[r]],
      [day, 6758, b[r]],
    ]);
    expectMarket(await read(['date,x,price', ...lines]), [
      ['7203', a],
      ['6758', b],
    ]);
  });

  it('take the field that is asked for', async () => {
    const market = await read(
      named((ticker, field) => `${ticker} ${field}`),
      { field: 'open', columns: ['aaa'] },
    );
    expectMarket(market, { AAA: A.map(({ open }) => open) });
  });

  it('are chosen among a thousand', async () => {
    const names = Array.from({ length: 1000 }, (_, i) => `T${i}`);
    const prices = names.map((_, i) => closes(bars(i + 1, 50 + i, 12)));
    const lines = [['Date', ...names], ...rows((r) => prices.map((own) => own[r])).slice(0, 12)];
    const preview = await previewPriceHistory([
      { name: 'wide.csv', bytes: Buffer.from(textOf(lines)) },
    ]);
    expect(preview.problem?.message).toMatch(/1000 assets.*--columns/);
    expect(preview.available).toEqual(names);
    expectMarket(await read(lines, { columns: ['T999', '3'] }), {
      T999: prices[999],
      T1: prices[1],
    });
  });

  it('that do not exist are refused', async () => {
    await expect(
      read(['Date,Gold,Oil', ...rows((r) => [a[r], b[r]])], { columns: ['Glod'] }),
    ).rejects.toThrow('Did you mean "Gold"');
  });
});

describe('several files', () => {
  const yahoo = (series: typeof A): Line[] => [
    'Date,Open,High,Low,Close,Volume',
    ...rows((r) => [...ohlc(series[r]), series[r].volume]),
  ];

  it('are joined by date, and name an asset by its ticker, heading or file', async () => {
    const market = await readFiles({
      'BRK.B.csv': yahoo(A).toSpliced(10, 1),
      'x.csv': ['Date,Symbol,Close', ...rows((r) => ['BBB', b[r]]).toReversed()],
      'y.csv': ['DATE,SP500', ...rows((r) => [c[r]])],
      'Gold.csv': rows((r) => ohlc(B[r])),
      'one.csv': ['Date,Foo', ...rows((r) => [a[r]])],
      'two.csv': ['Date,Foo', ...rows((r) => [b[r]])],
    });
    const [x, y, z] = [a, b, c].map((prices) => prices.toSpliced(9, 1));
    expectMarket(market, { 'BRK.B': x, BBB: y, SP500: z, Gold: y, one: x, two: y });
    expect(market.guesses).toContainEqual({
      option: 'tickerColumn',
      value: 'Symbol',
      files: ['x.csv'],
    });
  });

  it('may each hold a part of the days', async () => {
    const lines = rows((r) => [a[r], b[r]]);
    const market = await readFiles({
      'late.csv': ['Date,X,Y', ...lines.slice(30)],
      'early.csv': ['Date,X,Y', ...lines.slice(0, 30)],
    });
    expectMarket(market, { X: a, Y: b });
  });

  it('are named in a fault', async () => {
    await expect(
      readFiles({ 'a.csv': yahoo(A), 'b.csv': [...yahoo(B), '2021-01-04,1,1,1,x,1'] }),
    ).rejects.toThrow(/^b\.csv: line 62/);
    await expect(readFiles({ 'a.csv': yahoo(A), 'b.csv': b.map(String) })).rejects.toThrow(
      /^b\.csv has no dates/,
    );
  });

  it('may be the sheets of a workbook', async () => {
    const book = new ExcelJS.Workbook();
    for (const [name, prices] of Object.entries({ Tin: a, Zinc: b })) {
      book
        .addWorksheet(name)
        .addRows([['Date', 'Close'], ...DAYS.map((day, r) => [new Date(day), prices[r]])]);
    }
    const bytes = Buffer.from(await book.xlsx.writeBuffer());
    expect((await read(bytes)).warnings[0]).toMatch(/"Tin" was read, and not "Zinc"/);
    expectMarket(await read(bytes, { sheet: ['2'] }), { Close: b });
    expectMarket(await read(bytes, { sheet: ['zinc', 'Tin'] }), { Zinc: b, Tin: a });
  });
});
