import { describe, expect, it } from 'vitest';
import { compare } from '../../src-main/reports/compare.ts';
import type { Cell } from '../../src-shared/api/table.ts';
import { basket, market } from '../experiments/fixtures.ts';
import { cellsAt, greeks, record } from './fixtures.ts';

const texts = (cells: Cell[]) => cells.map(({ text, best }) => (best ? `${text}*` : text));
const methods = [
  { method: 'exact' },
  { method: 'mc' },
  { method: 'sdbs', label: 'net', recipe: 'paper' },
];
const sampled = { ...greeks(10.1), stderr: { ...greeks(0.04), theta: 0.04 } };
const trained = {
  ...greeks(9.5),
  corrected: { ...greeks(10.001), stderr: greeks(0.002) },
  warnings: ['Poorly trained.'],
};
const run = record({ methods }, [greeks(10), sampled, trained]);

describe('one experiment', () => {
  it('shows values, standard errors, rErrors, timings and the best', () => {
    const { table, reference, points } = compare([run], { digits: 4 });
    expect(reference).toEqual({ label: 'exact' });
    expect(table.columns.map(({ label }) => label)).toEqual([
      'exact',
      'mc',
      'net (paper)',
      'net (paper) corrected',
    ]);
    expect(texts(cellsAt(table, 'Price', 'value'))).toEqual(['10.00', '10.10*', '9.500', '10.00']);
    expect(texts(cellsAt(table, 'Price', 'stderr'))).toEqual(['', '0.04', '', '0.0020']);
    expect(texts(cellsAt(table, 'Θ', 'rError'))).toEqual([
      '0',
      '1.00e-02*',
      '5.00e-02',
      '1.00e-04',
    ]);
    expect(cellsAt(table, 'seconds')[1].value).toBe(0.5);
    expect(table.notes).toContain('net (paper), warning: Poorly trained.');
    expect(points.find(({ corrected }) => corrected)?.error).toBeCloseTo(1e-4, 12);
  });

  it('takes any result as the reference, and marks what its standard error hides', () => {
    const outcomes = [greeks(10.05), sampled, greeks(11)];
    const { table } = compare([record({ methods }, outcomes)], { reference: { label: 'mc' } });
    expect(texts(cellsAt(table, 'Price', 'rError'))).toEqual(['~4.95e-03*', '0', '8.91e-02']);
    expect(() => compare([run], { reference: { label: 'exakt' } })).toThrow(/Did you mean "exact"/);
  });

  it('falls back to quadrature, where all that it cannot resolve tie', () => {
    const formulas = ['exact', 'quadrature', 'ju', 'kirk'].map((method) => ({ method }));
    const { table } = compare(
      [
        record({ methods: formulas }, [
          { status: 'unsupported', message: 'No closed form.' },
          { ...greeks(10), accuracy: greeks(1e-3) },
          greeks(10.0001),
          greeks(10.0002),
        ]),
      ],
      { show: 'errors' },
    );
    expect(texts(cellsAt(table, 'Price', 'rError'))).toEqual([
      'n/a',
      '0',
      '~1.00e-05*',
      '~2.00e-05*',
    ]);
    expect(table.notes.join()).toContain('unsupported: No closed form.');
  });

  it('gives a reason in place of NaN or Infinity', () => {
    const partial = { ...greeks(1), gamma: [null, null], missing: { gamma: 'Zero vol.' } };
    const { table, points } = compare([
      record({ methods }, [greeks(0), partial, { status: 'failed', message: 'Diverged.' }]),
    ]);
    expect(cellsAt(table, 'Γ1', 'value').slice(1)).toMatchObject([
      { note: 'Zero vol.' },
      { text: 'failed', note: 'Diverged.' },
    ]);
    expect(cellsAt(table, 'Price', 'rError')[1].note).toMatch(/reference is zero/);
    expect(points.every(({ error }) => error === null || Number.isFinite(error))).toBe(true);
  });

  it('shows values alone when nothing can be the reference', () => {
    const { table, reference } = compare([record({}, [sampled])], {
      show: 'errors',
      stderr: false,
      timings: false,
      quantities: ['price'],
    });
    expect(reference).toBeUndefined();
    expect(table.rows.map(({ headers }) => headers)).toEqual([['60,60', 'Price', 'value']]);
  });

  it('turns round, even when the cases differ in their assets', () => {
    const single = { market: { spots: [60], vols: [0.2] }, option: { weights: [1] } };
    const mixed = record({ option: basket, cases: [single, {}] }, [greeks(5, 1), greeks(10)]);
    const { table } = compare([mixed], {
      methodsAs: 'rows',
      digits: 1,
      quantities: ['delta', 'theta'],
    });
    expect(table.columns.map(({ group }) => group)).toEqual(['Δ1', 'Δ2', 'Θ', 'Time']);
    expect(texts(table.rows[0].cells)).toEqual(['0.5', '', '-5', '0.500']);
  });
});

describe('several experiments', () => {
  it('share a case and its reference, and list only the settings that differ', () => {
    const first = record({ methods: [{ method: 'exact' }, { method: 'mc', paths: 10 }] }, [
      greeks(10),
      greeks(11),
    ]);
    const second = record(
      { methods: [{ method: 'exact' }, { method: 'mc', paths: 99 }] },
      [greeks(10), sampled],
      2,
    );
    const { table, differences } = compare([first, second]);
    expect(table.columns.map(({ group }) => group)).toEqual(['#1', '#1', '#2', '#2']);
    expect(texts(cellsAt(table, 'Price', 'rError'))).toEqual(['0', '1.00e-01', '0', '1.00e-02*']);
    expect(differences?.rows).toMatchObject([
      { headers: ['Method mc', 'paths'], cells: [{ value: 10 }, { value: 99 }] },
    ]);
  });

  it('never measure against the reference of another market', () => {
    const other = record({ market: { ...market, rate: 0 } }, [sampled], 2);
    const { table, points } = compare([run, other]);
    expect(new Set(table.rows.map(({ headers }) => headers[0]))).toEqual(
      new Set(['60,60', '60,60 (#2)']),
    );
    expect(points.filter(({ experiment }) => experiment === 2).map(({ error }) => error)).toEqual(
      Array(6).fill(null),
    );
  });
});
