import type { CaseFields } from '../../src-shared/experiment/experiment.ts';
import { sweepsOf } from '../../src-shared/experiment/sweeps.ts';
import type { ExperimentRecord } from '../../src-shared/finance/results.ts';
import type { Cell, Table, TableRow } from '../../src-shared/api/table.ts';
import { groupBy } from '../../src-shared/group-by.ts';
import { ownResults } from './added-references.ts';
import { amountCell, textCell } from './cells.ts';

/** Each setting's distinct values, under a key that is its section and name as JSON. */
type Settings = Map<string, Set<number | string>>;

function shown(value: unknown): number | string {
  if (typeof value === 'number' || typeof value === 'string') return value;
  if (Array.isArray(value)) return value.map(shown).join(', ');
  if (typeof value !== 'object' || value === null) return String(value);
  return Object.entries(value)
    .map(([key, entry]) => `${key} ${shown(entry)}`)
    .join('; ');
}

function leaves(name: string, value: unknown): [string, unknown][] {
  if (typeof value !== 'object' || value === null) return [[name, value]];
  if (!Array.isArray(value)) {
    return Object.entries(value).flatMap(([key, inner]) => leaves(`${name} ${key}`, inner));
  }
  return value.flatMap((item: unknown, i) => {
    const items = leaves(`${name} ${i + 1}`, item);
    // A matrix of correlations is symmetric.
    return name === 'correlation' ? items.slice(i + 1) : items;
  });
}

/** A market's or a contract's lists, one number a row: `vols 2`, `correlation 1 3`. */
function itemised(fields: object = {}): Record<string, unknown> {
  return Object.fromEntries(Object.entries(fields).flatMap(([name, value]) => leaves(name, value)));
}

/** What the user wrote, and the defaults that each method filled in, which may vary by case. */
function settingsOf(
  { experiment, tasks, results, appVersion }: ExperimentRecord,
  joinsSweeps: boolean,
): Settings {
  const settings: Settings = new Map();
  const add = (section: string, fields: object = {}): void => {
    for (const [name, value] of Object.entries(fields)) {
      if (value === undefined || name === 'label') continue;
      const key = JSON.stringify([section, name]);
      settings.set(key, (settings.get(key) ?? new Set()).add(shown(value)));
    }
  };
  const addCase = ({ label, market, option }: CaseFields, i: number): void =>
    add(`Case ${label ?? i + 1}`, itemised({ ...market, ...option }));
  const { seed, repeats, measures } = experiment;
  add('Experiment', { seed, repeats, measures, version: appVersion });
  add('Market', itemised(experiment.market));
  add('Option', itemised(experiment.option));
  experiment.cases?.forEach(addCase);
  experiment.trades?.forEach(({ label, option, ...trade }, i) =>
    add(`Trade ${label ?? i + 1}`, { ...trade, ...itemised(option) }),
  );
  sweepsOf(experiment).forEach((sweep, i) => add(i === 0 ? 'Sweep' : `Sweep ${i + 1}`, sweep));
  add('Solve', experiment.solve);
  tasks.forEach(({ label, sweep, settings: given }, i) => {
    const { settings: inForce, engine, device } = results[i];
    add(`Method ${joinsSweeps && sweep ? sweep.label : label}`, {
      ...given,
      ...inForce,
      ...(engine && { engine }),
      device,
    });
  });
  return settings;
}

function settingCell(values: Set<number | string> = new Set()): Cell {
  const [first] = values;
  return values.size === 1 && typeof first === 'number'
    ? amountCell(first)
    : textCell([...values].join(' | '));
}

/** Every setting of the experiments, one column each. A swept method may be joined into one section. */
export function settingsTable(records: ExperimentRecord[], joinsSweeps = false): Table {
  const all = records.map(ownResults).map((record) => settingsOf(record, joinsSweeps));
  const keys = new Set(all.flatMap((settings) => [...settings.keys()]));
  const rows = [...keys].map((key) => ({
    headers: JSON.parse(key) as string[],
    cells: all.map((settings) => settingCell(settings.get(key))),
  }));
  return {
    title: 'Settings',
    headings: ['Section', 'Setting'],
    columns: records.map(({ id, name }) => ({ label: `#${id} ${name}` })),
    rows: [...groupBy(rows, ({ headers }) => headers[0]).values()].flat(),
    notes: [],
  };
}

/** Of one surface or history. */
const MOST_DIFFERENCES = 8;

/** The first few rows of each long input, and a note that counts the rest. */
function shortened(rows: TableRow[]): Pick<Table, 'rows' | 'notes'> {
  const inputOf = ({ headers: [section, name] }: TableRow): string =>
    `${section} ${/^\S+( \d+(?= \D))?/.exec(name)?.[0]}`;
  const inputs = [...groupBy(rows, inputOf)];
  return {
    rows: inputs.flatMap(([, own]) => own.slice(0, MOST_DIFFERENCES)),
    notes: inputs.flatMap(([input, { length }]) =>
      length > MOST_DIFFERENCES
        ? `${input} differs in ${length - MOST_DIFFERENCES} more places. A workbook's sheet Settings has them all.`
        : [],
    ),
  };
}

export function differencesTable(records: ExperimentRecord[]): Table {
  const table = settingsTable(records, true);
  const isIn = (section: string, run: number): boolean =>
    table.rows.some(({ headers, cells }) => headers[0] === section && cells[run].text !== '');
  // A method that one run alone has is named, with none of its settings.
  const lone = new Set(
    table.rows
      .filter(({ headers }) => headers[1] === 'method')
      .map(({ headers }) => headers[0])
      .filter((section) => records.filter((_, run) => isIn(section, run)).length === 1),
  );
  const rows = table.rows
    .filter(({ headers }) => !lone.has(headers[0]) || headers[1] === 'method')
    .filter(({ cells }) =>
      cells.some(({ text, value }) => text !== cells[0].text || value !== cells[0].value),
    );
  const columns = records.map(({ id }) => ({ label: `#${id}` }));
  const key = `${records.map(({ id }) => id).join('-')}-settings`;
  const same = { rows, notes: ['The experiments have the same settings.'] };
  const body = rows.length === 0 ? same : shortened(rows);
  return { ...table, title: 'Settings that differ', key, columns, ...body };
}
