// A run as one file that stands alone: no scripts, no links, and fit to print.
import { bookTables } from '../../../src-shared/api/book-tables.ts';
import { errorTimeChart, sweepChart, type Plot } from '../../../src-shared/api/charts.ts';
import { fitPlots, fitSummary } from '../../../src-shared/api/fit-charts.ts';
import type { StoredCheck } from '../../../src-shared/api/network-check.ts';
import type { CaseReport, Comparison, TableOptions } from '../../../src-shared/api/table.ts';
import { caseSentences } from '../../../src-shared/api/table-views.ts';
import { counted, duration } from '../../../src-shared/api/wording.ts';
import { bookMarket } from '../../../src-shared/experiment/book.ts';
import { sweepsOf, varies } from '../../../src-shared/experiment/sweeps.ts';
import { describeMarket } from '../../../src-shared/finance/describe.ts';
import { assetName } from '../../../src-shared/finance/words.ts';
import type { Market } from '../../../src-shared/finance/market.ts';
import type { ExperimentRecord, LossPoint, Result } from '../../../src-shared/finance/results.ts';
import { groupBy } from '../../../src-shared/group-by.ts';
import { hasLocalVol } from '../../models/model.ts';
import { describeFit } from '../../quotes/fit-view.ts';
import { ownResults } from '../added-references.ts';
import { caseReport, MOST_REPORTED_CASES } from '../case-report.ts';
import { checkReport } from '../check-report.ts';
import { compare } from '../compare.ts';
import { assetsTable, curvesTable } from '../market-tables.ts';
import { remarks } from '../remarks.ts';
import { titleOf, valueSetsOf } from '../value-sets.ts';
import { figures } from './figures.ts';
import { around, element, factList, list, page, section, tableMarkup } from './markup.ts';
import { methodsTable, seedsTable } from './record-tables.ts';

export interface ReportedRun {
  record: ExperimentRecord;
  checks: StoredCheck[];
  lossesOf: (task: number) => LossPoint[];
}

const MOST_TRAININGS = 8;
const MOST_DRAWN_FITS = 10;

const utc = (iso: string): string => `${iso.slice(0, 16).replace('T', ' ')} UTC`;
const prose = (markup: string): string => around('div', [markup], 'prose');

function taskName({ results }: ExperimentRecord, task: number): string {
  const { label, case: where, repeat } = results[task];
  const severalCases = results.some((result) => result.case !== where);
  return (
    label + (severalCases ? `, ${where}` : '') + (repeat === undefined ? '' : `, repeat ${repeat}`)
  );
}

function caseMarkup(report: CaseReport, isOnly: boolean): string[] {
  const { price, solved } = report;
  const answers = [solved ?? [], price ? { name: 'Price', ...price } : []].flat();
  return [
    isOnly ? '' : element('h3', report.case.label),
    element('p', report.case.terms),
    isOnly ? '' : element('p', report.case.market, 'muted'),
    factList(
      answers.map(({ name, value, error }) => ({ name, text: value, detail: error })),
      'answer',
    ),
    element('p', price?.source ?? 'No method has given a price.', 'muted'),
    factList(report.facts),
  ];
}

function marketMarkup(market: Market): string[] {
  const fitted = [...market.spots.keys()].filter((asset) => hasLocalVol(market, asset));
  return [
    element('p', describeMarket(market)),
    tableMarkup(assetsTable(market)),
    tableMarkup(curvesTable(market)),
    ...fitted.map((asset, k) => {
      const view = describeFit(market, asset);
      const heading = element('h3', `The fit of ${assetName(market, asset)}`);
      return around(
        'div',
        [
          heading,
          element('p', fitSummary(view)),
          k < MOST_DRAWN_FITS ? figures(fitPlots(view)) : '',
        ],
        'whole',
      );
    }),
  ];
}

function lossPlot({ record, lossesOf }: ReportedRun): Plot {
  const trains = ({ hasNetwork, repeat }: Result): boolean => Boolean(hasNetwork) && !repeat;
  const tasks = [...record.results.keys()].filter((task) => trains(record.results[task]));
  const series = tasks.slice(0, MOST_TRAININGS).flatMap((task) => {
    const losses = lossesOf(task).filter(({ model, total }) => model === 0 && total > 0);
    // Each period has a network of its own.
    return [...groupBy(losses, ({ period }) => period).values()].map((own) => ({
      name: '',
      method: taskName(record, task),
      variant: 0,
      corrected: false,
      style: 'curve' as const,
      points: own.map(({ epoch, total }) => ({ x: epoch, y: total })),
    }));
  });
  return { title: 'Training loss', x: { name: 'Epoch' }, y: { name: 'Loss', log: true }, series };
}

function plotsOf(run: ReportedRun, { points }: Comparison): Plot[] {
  const hasErrors = points.some(({ error }) => error);
  const sweeps = sweepsOf(run.record.experiment).map((sweep, place) =>
    sweepChart(run.record, points, place, 'Price', hasErrors && !varies(sweep) ? 'error' : 'value'),
  );
  const timed = errorTimeChart(points);
  const isComparison = timed.series.flatMap((one) => one.points).length > 1;
  return [...(isComparison ? [timed] : []), ...sweeps, lossPlot(run)];
}

function checksMarkup({ record, checks }: ReportedRun): string[] {
  const unchecked = record.results.filter(({ hasNetwork }) => hasNetwork).length - checks.length;
  return [
    ...checks.flatMap((stored) => {
      const report = checkReport(stored, record.tasks[stored.task]);
      return [
        element('h3', taskName(record, stored.task)),
        element('p', report.summary),
        factList(report.facts),
        list(stored.check.warnings, 'warnings'),
        figures(report.maps),
        ...[report.errors, report.violations, report.hedge].map((table) => tableMarkup(table)),
      ];
    }),
    unchecked > 0
      ? element(
          'p',
          `Not checked: ${counted(unchecked, 'network')}. Run "sdbs check ${record.id}", or use the Check tab, and export again.`,
        )
      : '',
  ];
}

function recordMarkup(record: ExperimentRecord): string[] {
  const used = (key: 'engine' | 'device'): string =>
    [...new Set(record.results.flatMap((result) => result[key] ?? []))].join(', ');
  const fields = Object.entries(record.experiment).filter(([, value]) => value !== undefined);
  const lines = fields.map(([key, value]) => `  "${key}": ${JSON.stringify(value)}`);
  return [
    factList([
      { name: 'Version', text: `SDBS Workbench ${record.appVersion}` },
      { name: 'Machine', text: record.machine ?? 'not on record' },
      { name: 'Engine', text: used('engine') || 'built in', detail: used('device') },
      { name: 'Seed', text: String(record.experiment.seed) },
      { name: 'Time of all tasks', text: duration(record.seconds) },
    ]),
    prose(tableMarkup(seedsTable(ownResults(record)))),
    element('h3', 'The experiment'),
    element(
      'p',
      'To run it again, give this report to "sdbs run", or save this text as a file.',
      'muted',
    ),
    element('pre', `{\n${lines.join(',\n')}\n}`, 'experiment'),
  ];
}

function runMarkup(run: ReportedRun, options: TableOptions): string {
  const { record } = run;
  const { id, status, finishedCount, taskCount, experiment } = record;
  const comparison = compare([record], options);
  const { cases = [], notes } = comparison.table;
  const isBook = experiment.trades !== undefined;
  const isDetailed = cases.length <= MOST_REPORTED_CASES && !isBook;
  const reports = isDetailed ? cases.map(({ label }) => caseReport(record, label)) : [];
  const sets = valueSetsOf(record);
  const warnings = [
    ...(finishedCount < taskCount
      ? [`The run is ${status}, with ${finishedCount} of ${taskCount} tasks finished.`]
      : []),
    ...remarks(sets, titleOf),
  ];
  const market = isBook ? bookMarket(experiment) : record.tasks[0].problem.market;
  const isShared = isBook || new Set(cases.map((one) => one.market)).size === 1;
  const about = [`Experiment ${id}`, status, `started ${utc(record.createdAt)}`, ...record.tags];
  const captioned = ({ case: { label } }: CaseReport, title = ''): string =>
    title + (reports.length > 1 ? `, ${label}` : '');
  return around('article', [
    element('h1', record.name),
    element('p', about.join(' · '), 'muted'),
    record.notes && element('p', record.notes),
    section(isBook ? 'The book' : 'Terms and price', [
      ...reports.flatMap((report) => caseMarkup(report, reports.length === 1)),
      ...(isBook ? bookTables(record).map((table) => tableMarkup(table)) : []),
      ...(isDetailed || isBook
        ? []
        : caseSentences(cases).map((sentence) => element('p', sentence))),
      ...reports.flatMap((report) =>
        [report.life, report.schedule].map((table) =>
          tableMarkup(table, captioned(report, table?.title)),
        ),
      ),
    ]),
    section('Warnings', [list(warnings, 'warnings') || element('p', 'No method gave a warning.')]),
    section(isShared ? 'Market' : `Market of ${cases[0].label}`, marketMarkup(market)),
    section('Results', [
      figures(plotsOf(run, comparison)),
      tableMarkup(comparison.convergence),
      tableMarkup(
        {
          ...comparison.table,
          title: 'Results',
          notes: notes.filter((note) => !warnings.includes(note)),
        },
        '',
      ),
    ]),
    section(
      'Risk, in desk units',
      reports.flatMap((report) =>
        [...report.risk, ...report.vegaTables].map((table) =>
          tableMarkup(table, captioned(report, table.title)),
        ),
      ),
    ),
    section('Checks', checksMarkup(run)),
    section('Settings', [prose(tableMarkup(methodsTable(record), ''))]),
    section('Record', recordMarkup(record)),
  ]);
}

/** Several runs are compared first, and then each has its own report. */
export function htmlReport(runs: ReportedRun[], given: TableOptions): string {
  const options = { ...given, across: given.across ?? 'auto', methodsAs: undefined };
  if (runs.length === 1) return page(runs[0].record.name, [runMarkup(runs[0], options)]);
  const { table, sideBySide, differences } = compare(
    runs.map(({ record }) => record),
    options,
  );
  const title = `${counted(runs.length, 'experiment')} compared`;
  const compared = around('article', [
    element('h1', title),
    element('p', table.title, 'muted'),
    ...[differences, sideBySide].map((one) => tableMarkup(one)),
    tableMarkup(table, 'All their methods'),
  ]);
  return page(title, [
    compared,
    ...runs.map((run) => runMarkup(run, { ...options, reference: undefined })),
  ]);
}
