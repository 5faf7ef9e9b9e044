// How fast the price's error falls along a sweep of paths, nodes or epochs.
import type { Cell, Table } from '../../src-shared/api/table.ts';
import {
  labelsAlong,
  sweepsOf,
  sweptName,
  sweptValues,
} from '../../src-shared/experiment/sweeps.ts';
import type { Entry } from '../../src-shared/finance/measures.ts';
import { mean, type Convergence } from '../../src-shared/finance/repeats.ts';
import { groupBy } from '../../src-shared/group-by.ts';
import { sum } from '../math/vectors.ts';
import { textCell } from './cells.ts';
import { pick } from './components.ts';
import { relativeError } from './relative-error.ts';
import { referenceOf, type ResultSet } from './result-set.ts';
import { seedsOf, type RunResults, type ValueSet } from './value-sets.ts';

/** The settings that buy accuracy with work. */
const EFFORTS = [
  'paths',
  'spaceSteps',
  'timeSteps',
  'epochs',
  'batch',
  'models',
  'correctionSamples',
];
const PRICE: Entry = { quantity: 'price', assets: [] };

type Point = [effort: number, error: number];

/** Least squares on the logs. It needs two efforts, and a third point for its standard error. */
export function fitOrder(points: Point[]): Pick<Convergence, 'order' | 'stderr'> {
  const logs = points
    .filter((point) => point.every((it) => it > 0))
    .map((point) => point.map(Math.log));
  if (new Set(logs.map(([x]) => x)).size < 2) return { order: null, stderr: null };
  const [xs, ys] = [0, 1].map((axis) => {
    const centre = mean(logs.map((point) => point[axis]));
    return logs.map((point) => point[axis] - centre);
  });
  const reach = sum(xs.map((x) => x * x));
  const slope = sum(xs.map((x, i) => x * ys[i])) / reach;
  const misfit = sum(xs.map((x, i) => (ys[i] - slope * x) ** 2));
  return {
    order: 0 - slope,
    stderr: xs.length > 2 ? Math.sqrt(misfit / (xs.length - 2) / reach) : null,
  };
}

interface Member {
  set: ValueSet;
  reference?: ValueSet;
  effort: number;
}

function measured({ set, reference, effort }: Member): Point[] {
  const whole = relativeError(set, reference, PRICE);
  if (!whole || whole.unresolved || set === reference) return [];
  return seedsOf(set).map((seed) => [effort, relativeError(seed, reference, PRICE)?.error ?? 0]);
}

function stated({ set, effort }: Member): Point {
  return [effort, pick(set.stderr ?? set.result.accuracy, PRICE) ?? 0];
}

/** One for each sweep of an effort, along each line of the other sweeps. The cases need their references. */
export function convergenceOf({ experiment }: RunResults, { cases }: ResultSet): Convergence[] {
  const sweeps = sweepsOf(experiment);
  return sweeps.flatMap((sweep, place) => {
    const setting = sweptName(sweep);
    if (!EFFORTS.includes(setting)) return [];
    const members = cases.flatMap((one) =>
      [...one.sets.values()].flatMap((set) => {
        const effort = sweptValues(set.task).at(place);
        if (typeof effort !== 'number') return [];
        const label =
          labelsAlong(set.task, sweeps, place).label + (set.corrected ? ' corrected' : '');
        return { set, reference: referenceOf(one), effort, names: { case: one.label, label } };
      }),
    );
    return [...groupBy(members, ({ names }) => JSON.stringify(names)).values()]
      .map((line) => ({
        ...line[0].names,
        setting,
        ...fitOrder(line.flatMap(measured)),
        statedOrder: fitOrder(line.map(stated)).order,
      }))
      .filter(({ order, statedOrder }) => (order ?? statedOrder) !== null);
  });
}

function orderCell(value: number | null, kind: Cell['kind'] = 'value'): Cell {
  return value === null ? textCell('') : { kind, value, text: value.toFixed(2) };
}

export function convergenceTable(record: RunResults, results: ResultSet): Table | undefined {
  const fits = convergenceOf(record, results);
  if (fits.length === 0) return undefined;
  const skipped = results.cases.length === 1 ? 1 : 0;
  return {
    title: 'Order of convergence',
    key: `${record.id}-convergence`,
    headings: ['Case', 'Method', 'Setting'].slice(skipped),
    columns: ['order of rError', 'its stderr', 'order of stated error'].map((label) => ({ label })),
    rows: fits.map((fit) => ({
      headers: [fit.case, fit.label, fit.setting].slice(skipped),
      cells: [orderCell(fit.order), orderCell(fit.stderr, 'stderr'), orderCell(fit.statedOrder)],
    })),
    notes: [
      "At order p, the price's error falls as the setting to the power −p. The fit leaves out rErrors that the reference cannot resolve.",
    ],
  };
}
