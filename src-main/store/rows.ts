// Stored rows, and the objects that they stand for.
import type { Task } from '../../src-shared/experiment/experiment.ts';
import type {
  LossPoint,
  Result,
  ResultStatus,
  Valuation,
} from '../../src-shared/finance/results.ts';
import { fromJson } from './connection.ts';

export interface TaskRow {
  status: ResultStatus;
  message: string | null;
  seconds: number | null;
  valuation: string | null;
  definition: string;
  hasNetwork: number;
}

export function toResult(row: TaskRow, task: Task): Result {
  return {
    case: task.case,
    method: task.settings.method,
    label: task.label,
    status: row.status,
    ...(row.message !== null && { message: row.message }),
    ...(row.seconds !== null && { seconds: row.seconds }),
    ...fromJson<Valuation>(row.valuation),
    seed: task.seed,
    ...(task.repeat !== undefined && { repeat: task.repeat }),
    ...(row.hasNetwork === 1 && { hasNetwork: true }),
  };
}

export interface LossRow extends Pick<LossPoint, 'model' | 'epoch' | 'total'> {
  terms: string;
  period: number | null;
  periods: number | null;
}

export function toLossPoint({ terms, period, periods, ...row }: LossRow): LossPoint {
  return {
    ...row,
    terms: JSON.parse(terms),
    ...(period !== null && { period }),
    ...(periods !== null && { periods }),
  };
}
