import { expect, it } from 'vitest';
import { parseExperiment } from '../../src-shared/experiment/experiment-schema.ts';
import { dateFault, parseDate } from '../../src-shared/input/dates.ts';
import { formatPercent, parseFraction, parseNumber } from '../../src-shared/input/numbers.ts';

it.each([
  ['1e7', 1e7],
  [' .5 ', 0.5],
  ['0,125', 0.125],
  ['−3', -3],
  ['1 000', 1000],
  ['1,234.5', 1234.5],
  ['1.234,5', 1234.5],
  ['1,000,000', 1e6],
])('reads %j', (text, value) => {
  expect(parseNumber(text)).toBe(value);
});

it.each(['', '1,234', '0x10', '1e999', 'Infinity', '1 2', '5%'])(
  'refuses %j as a number',
  (text) => {
    expect(parseNumber(text)).toBeUndefined();
  },
);

it('gives a percentage the very number of its decimal form, and back', () => {
  for (let basisPoints = -100; basisPoints <= 3000; basisPoints++) {
    const [fraction, percent] = [basisPoints / 10_000, `${basisPoints / 100}%`];
    expect([parseFraction(percent), formatPercent(fraction)]).toEqual([fraction, percent]);
  }
});

it('reads 5,200 only with a decimal mark to go by', () => {
  expect([undefined, '.', ','].map((mark) => parseNumber('5,200', mark))).toEqual([
    undefined,
    5200,
    5.2,
  ]);
  expect(parseNumber('0,25', '.')).toBe(0.25);
});

it.each([
  '15 Mar 2027',
  '2027/03/15',
  '15-Mar-2027',
  'March 15, 2027',
  '15/03/2027',
  '3/15/2027',
  '15.03.27',
  '20270315',
  '15MAR27',
  '2027-03-15T00:00:00Z',
])('reads the date %j', (text) => {
  expect([parseDate(text), dateFault(text)]).toEqual(['2027-03-15', undefined]);
});

it.each([
  ['01/04/2027', /may be 2027-04-01 or 2027-01-04/],
  ['30 Feb 2027', /not a date that exists/],
  ['2027-02-30', /not a date that exists/],
  ['Mar 2027', /must be a date/],
  ['2027-03', /must be a date/],
  ['6M', /must be a date/],
])('refuses the date %j', (text, fault) => {
  expect(parseDate(text)).toBeUndefined();
  expect(dateFault(text)).toMatch(fault);
});

it('keeps the dates of an experiment as year-month-day', () => {
  const written = (date, maturity, first) =>
    parseExperiment({
      market: { date, rate: 0, spots: [1], vols: [0.2] },
      option: { type: 'basket', strike: 1, maturity, exercise: { times: [first] } },
      methods: [{ method: 'fdm' }],
    });
  expect(written('4 Jan 2027', '2028/01/04', '15-Mar-2027')).toEqual(
    written('2027-01-04', '2028-01-04', '2027-03-15'),
  );
});
