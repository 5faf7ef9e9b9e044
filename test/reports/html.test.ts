import { DomUtils, parseDocument } from 'htmlparser2';
import { describe, expect, it } from 'vitest';
import { caseReport } from '../../src-main/reports/case-report.ts';
import { compare } from '../../src-main/reports/compare.ts';
import { htmlReport } from '../../src-main/reports/html/report.ts';
import { parseExperiment } from '../../src-shared/experiment/experiment-schema.ts';
import { cellsAt, greeks, record } from './fixtures.ts';

const HOSTILE = '</title><script>alert(1)</script> & "x" <img src=x>';
const surface = {
  times: [0.5, 2],
  strikes: [70, 100, 130],
  vols: [
    [0.26, 0.2, 0.18],
    [0.24, 0.2, 0.19],
  ],
};
const vegaMap = [
  [
    [-100, 200, 0],
    [-300, 400, 50],
  ],
];
const running = {
  name: HOSTILE,
  market: {
    date: '2027-01-04',
    names: [HOSTILE],
    spots: [100],
    vols: [surface],
    rate: { times: [1, 2], rates: [0.02, 0.031] },
  },
  option: {
    type: 'autocallable',
    start: '2026-06-01',
    maturity: '2028-06-01',
    fixings: 'start',
    notional: 1000,
    observations: { every: '6M' },
    coupon: 0.04,
    couponBarrier: 0.7,
    knockIn: 0.6,
    history: { dates: ['2026-06-01', '2026-12-01'], levels: [110, 99] },
  },
  measures: ['vegaMap'],
  solve: { for: 'coupon', price: 985 },
  methods: [{ method: 'fdm' }, { method: 'mc', label: HOSTILE }, { method: 'lsm' }],
};
const solvedTo = (value, stderr) => ({ ...greeks(985, 1), vegaMap, solved: { value, stderr } });
const run = {
  ...record(running, [
    { ...solvedTo(0.05, 1e-6), accuracy: greeks(1e-3, 1) },
    { ...solvedTo(0.051, 1e-3), stderr: greeks(1, 1), warnings: ['Few paths.'] },
    { ...solvedTo(0.052, 1e-3), price: 984, stderr: greeks(1, 1) },
  ]),
  machine: 'A processor',
  notes: HOSTILE,
};

describe('the report of a running note on a surface', () => {
  it('answers with the solved value, and has its life and its vega map', () => {
    const { solved, case: described, life, facts, vegaTables } = caseReport(run);
    expect(solved).toEqual({ name: 'Solved coupon', value: '5.00000%', error: '± 0.00010%' });
    expect(described.terms).toContain('coupon 5% a period');
    expect(life.rows.at(-1).cells.map(({ value }) => value)).toEqual([99, 0.9, 40]);
    expect(facts).toContainEqual({ name: 'Paid so far', text: '40' });
    expect(vegaTables[0].rows[1].cells.map(({ value }) => value)).toEqual([-3, 4, 0.5]);

    const { table } = compare([run]);
    expect(cellsAt(table, 'Solved coupon', 'rError')[1].value).toBeCloseTo(0.02, 12);
    expect(cellsAt(table, `Vega map ${HOSTILE}, 2029-01-03, 100`, 'value')[0].value).toBe(400);
  });

  it('stands alone as HTML, keeps text as text, and holds its experiment', () => {
    const page = parseDocument(htmlReport([{ record: run, checks: [], lossesOf: () => [] }], {}));
    const all = DomUtils.findAll(() => true, page.children);
    const named = (name) => all.filter((it) => it.name === name).map(DomUtils.textContent);
    expect(['script', 'img', 'link', 'a'].flatMap(named)).toEqual([]);
    expect(all.flatMap((it) => Object.entries(it.attribs).flat()).join()).not.toMatch(
      /,(href|src),|:\/\//,
    );
    expect([named('title'), named('h1')]).toEqual([[HOSTILE], [HOSTILE]]);
    expect(named('figcaption')).toContain('Quotes and the fit');
    expect(named('svg')).toHaveLength(named('figcaption').length);
    for (const text of [
      '3.1%',
      'Few paths.',
      'A processor',
      '1.0.0',
      String(run.results[1].seed),
    ]) {
      expect(DomUtils.textContent(page)).toContain(text);
    }
    expect(parseExperiment(JSON.parse(named('pre')[0]))).toEqual(run.experiment);
  });
});
