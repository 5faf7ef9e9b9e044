import type { PriceHistoryOptions } from '../../../src-shared/api/price-history.ts';
import { aboutRun, describedTables, withRemarks } from '../../../src-shared/api/risk-export.ts';
import { explainTables, exposureTable, ladderTable } from '../../../src-shared/api/risk-tables.ts';
import { scenariosTable, sharesTable, varTable } from '../../../src-shared/api/risk-tables.ts';
import {
  RISK_LIMITS,
  type LadderRequest,
  type RiskApi,
  type RiskReport,
} from '../../../src-shared/api/risk.ts';
import type { Table } from '../../../src-shared/api/table.ts';
import { readTime } from '../../../src-shared/experiment/times.ts';
import type { Smile } from '../../../src-shared/finance/scenario-set.ts';
import type { ScenarioFileOptions } from '../../../src-shared/finance/scenario.ts';
import { InputError, quoted } from '../../../src-shared/input/input-error.ts';
import { LIMITS } from '../../../src-shared/input/limits.ts';
import { parseFraction, parseNumber } from '../../../src-shared/input/numbers.ts';
import { fileOf } from '../../workbench/file-content.ts';
import { EXIT, print, printJson, printTable, warn } from '../output.ts';
import { withWorkbench, type CommonOptions } from '../session.ts';
import { chosenFormat, deliver, readFileContent } from '../user-files.ts';

interface RiskOptions
  extends
    CommonOptions,
    ScenarioFileOptions,
    Pick<PriceHistoryOptions, 'columns' | 'from' | 'to' | 'field' | 'values' | 'dateOrder'> {
  scenarios?: string;
  history?: string[];
  horizon?: number;
  ladder?: string[];
  explain?: number;
  exposure?: boolean;
  times?: string[];
  level?: number;
  smile?: Smile;
  label?: string;
  case?: string;
  paths?: number;
  out?: string;
}

const READING = ['sheet', 'encoding', 'decimal'] as const;

/** Each analysis, with the options that it takes beside those of all. */
const ANALYSES = {
  scenarios: ['level', 'smile', ...READING],
  history: [
    'level',
    'smile',
    'horizon',
    'columns',
    'from',
    'to',
    'field',
    'values',
    'dateOrder',
    ...READING,
  ],
  ladder: ['smile'],
  explain: ['smile'],
  exposure: ['level', 'times'],
} satisfies Partial<Record<keyof RiskOptions, (keyof RiskOptions)[]>>;

type Analysis = keyof typeof ANALYSES;

const SHOWN_SCENARIOS = 20;
const FORMATS = ['csv', 'tsv', 'xlsx', 'md', 'tex'] as const;

const flagOf = (key: string): string =>
  `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;

function checkCombination(options: RiskOptions): void {
  const all = Object.keys(ANALYSES) as Analysis[];
  const asked = all.filter((name) => options[name] !== undefined);
  if (asked.length !== 1) throw new InputError('', `Give one of ${all.map(flagOf).join(', ')}.`);
  const own: string[] = ANALYSES[asked[0]];
  const stray = Object.values(ANALYSES)
    .flat()
    .find((key) => options[key] !== undefined && !own.includes(key));
  if (stray) throw new InputError(flagOf(stray), `does not go with ${flagOf(asked[0])}`);
}

/** HEADING, or HEADING=FROM:TO:STEP, or HEADING=A,B,C. */
function axisOf(text: string): LadderRequest['axes'][number] {
  const [heading, written] = text.split('=') as [string, string?];
  if (written === undefined) return { heading };
  const values = written.split(/[:,]/).map((one) => {
    const value = parseFraction(one) ?? (/^\d+[DW]$/i.test(one) ? readTime(one) : undefined);
    if (typeof value !== 'number')
      throw new InputError('--ladder', `${quoted(one)} is not a number`);
    return value;
  });
  if (!written.includes(':')) return { heading, moves: values };
  const [from, to, step] = values;
  const length = Math.floor((to - from) / step + 1e-9) + 1;
  if (values.length !== 3 || !(length >= 1 && length <= RISK_LIMITS.ladderSteps)) {
    throw new InputError(
      '--ladder',
      `${quoted(written)} must be FROM:TO:STEP, with ${RISK_LIMITS.ladderSteps} values at most`,
    );
  }
  return {
    heading,
    moves: Array.from({ length }, (_, k) => Number((from + k * step).toFixed(12))),
  };
}

async function analyse(
  api: RiskApi,
  id: number,
  options: RiskOptions,
): Promise<{ report: RiskReport; tables: Table[] }> {
  const { label, paths, smile, level, sheet, encoding, decimal } = options;
  const run = { id, label, case: options.case, paths };
  if (options.exposure) {
    const times = options.times?.map((time) => parseNumber(time) ?? time);
    const report = await api.exposure({ ...run, level, times });
    return { report, tables: [exposureTable(report)] };
  }
  if (options.explain !== undefined) {
    const report = await api.explain({ ...run, smile, later: options.explain });
    return { report, tables: explainTables(report) };
  }
  if (options.ladder) {
    const report = await api.ladder({ ...run, smile, axes: options.ladder.map(axisOf) });
    return { report, tables: [ladderTable(report)] };
  }
  const { horizon, columns, from, to, field, values, dateOrder } = options;
  const names = options.history ?? [options.scenarios ?? ''];
  const files = await Promise.all(names.map((path) => readFileContent(path, LIMITS.fileBytes)));
  const reading = {
    columns,
    from,
    to,
    field,
    values,
    dateOrder,
    encoding,
    decimal,
    sheet: sheet?.split(','),
  };
  const source = options.history
    ? { history: { files, horizon, options: reading } }
    : { scenarios: { file: files[0], options: { sheet, encoding, decimal } } };
  const report = await api.valueAtRisk({ ...run, smile, level, ...source });
  const scenarios = scenariosTable(report, options.out === undefined ? SHOWN_SCENARIOS : Infinity);
  return {
    report,
    tables: [
      varTable(report),
      ...(report.trades.length > 1 ? [sharesTable(report)] : []),
      scenarios,
    ],
  };
}

export function risk(id: number, options: RiskOptions): Promise<number> {
  checkCombination(options);
  const format =
    options.out === undefined ? undefined : chosenFormat({ out: options.out }, FORMATS);
  return withWorkbench(options, async ({ api }) => {
    const { report, tables } = await analyse(api, id, options);
    if (format) {
      const { renderTables } = await import('../../reports/render.ts');
      const about = withRemarks(aboutRun(await api.show({ id }), options.case), ...report.warnings);
      const described = describedTables(tables, about, format);
      await deliver(fileOf('risk', format, await renderTables(described, format, [])), options);
    }
    if (options.json) printJson(report);
    else if (!format) {
      for (const [k, table] of tables.entries()) {
        if (k > 0) print('');
        await printTable(table);
      }
    }
    for (const warning of report.warnings) warn(`warning: ${warning}`);
    return EXIT.ok;
  });
}
