import Papa from 'papaparse';
import { describe, expect, it } from 'vitest';
import { compare } from '../../src-main/reports/compare.ts';
import { delimitedText } from '../../src-main/reports/delimited.ts';
import { tablesFor } from '../../src-main/reports/render.ts';
import { splitColumns } from '../../src-main/reports/text-layout.ts';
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

describe('a comparison', () => {
  const exact = { methods: [{ method: 'exact' }] };
  const base = record(exact, [greeks(10)]);

  it('keeps its CSV columns in place, and adds the changes and the settings that differ', () => {
    const clone = record({ ...exact, market: { ...market, vols: [0.35, 0.2] } }, [greeks(9)], 2);
    const text = delimitedText(tablesFor([base, clone], 'csv', {}), ',');
    const { data, meta } = Papa.parse(text, { header: true, skipEmptyLines: true });
    expect(meta.fields.slice(-5)).toEqual([
      'Contract',
      'Market',
      '#2 − #1 exact difference',
      '#2 − #1 exact relative',
      'Settings that differ',
    ]);
    expect(data[0]['Settings that differ']).toBe('Market vols 1: #1 0.4, #2 0.35.');
    const price = data.find((row) => row.Case.includes('#2') && row.Quantity === 'Price');
    expect(meta.fields.slice(-3, -1).map((field) => price[field])).toEqual(['-1', '-0.1']);
  });

  it('sets a single run beside each case of a sweep, either way round', () => {
    const sweep = { parameter: 'spot', values: [50, 70] };
    const swept = record({ ...exact, sweep }, [greeks(8), greeks(13)], 2);
    for (const [runs, sign] of [
      [[base, swept], 1],
      [[swept, base], -1],
    ]) {
      const { rows, notes } = compare(runs, { quantities: ['price'] }).sideBySide;
      expect(rows.map(({ cells }) => sign * cells[2].value)).toEqual([-2, 3]);
      expect(notes[0]).toMatch(/#1 has one case/);
    }
  });

  it('names the quote in which two surfaces differ', () => {
    const on = (wing, id) => {
      const surface = {
        times: [1, 2],
        strikes: [40, 60, 80],
        vols: [
          [0.4, 0.4, 0.4],
          [wing, 0.4, 0.4],
        ],
      };
      return record({ ...exact, market: { ...market, vols: [surface, 0.2] } }, [greeks(10)], id);
    };
    expect(compare([on(0.45, 1), on(0.46, 2)]).differences.rows).toMatchObject([
      { headers: ['Market', 'vols 1 vols 2 1'], cells: [{ value: 0.45 }, { value: 0.46 }] },
    ]);
  });

  it('splits seven columns evenly, and measures no lone method against itself', () => {
    const columns = Array.from({ length: 7 }, (_, c) => ({ label: `m${c}` }));
    const table = { title: '', headings: [], columns, rows: [], notes: [] };
    const panels = splitColumns(table, Array(7).fill(10), 65);
    expect(panels.map((panel) => panel.columns.length)).toEqual([4, 3]);
    expect(JSON.stringify(compare([base], { across: 'auto' }).table)).not.toContain('rError');
  });
});
