// What a job process does with some positions and some scenarios.
import { checkCorrelation, nearestCorrelation } from '../../src-shared/finance/correlation.ts';
import { escrowAt } from '../../src-shared/finance/curves.ts';
import { assetName } from '../../src-shared/finance/words.ts';
import type { Problem } from '../../src-shared/finance/problem.ts';
import { moverOf, type ScenarioSet, type Smile } from '../../src-shared/finance/scenario-set.ts';
import { livedThrough, settled } from '../../src-shared/finance/standing.ts';
import { describeError } from '../../src-shared/input/describe-error.ts';
import { InputError } from '../../src-shared/input/input-error.ts';
import type { Position } from './portfolio.ts';
import { revalue, type Effort, type Gain, type Moved } from './revalue.ts';

export interface ScenarioJob {
  positions: Position[];
  /** Its labels name a scenario in a message. */
  set: Required<Pick<ScenarioSet, 'columns' | 'rows' | 'labels'>>;
  smile?: Smile;
  effort: Effort;
}

/** A position's gain in each scenario, or else why it has none. */
export type Gains = { gains: Gain[]; isRepaired: boolean } | { why: string };

/** A shift that no correlation matrix can take goes as far as one can. A level that none has is a fault. */
function possible(problem: Problem, base: Problem, isShift: boolean, where: string): Problem {
  const { market } = problem;
  market.spots.forEach((spot, i) => {
    if (spot > escrowAt(market, i, 0)) return;
    throw new InputError(
      '',
      `${where}: the spot of ${assetName(market, i)} is not above the value of its cash dividends`,
    );
  });
  const { correlation } = market;
  const fault =
    correlation !== base.market.correlation && checkCorrelation(correlation, correlation.length);
  if (!fault) return problem;
  if (!isShift) throw new InputError('', `${where}: correlation: ${fault.message}`);
  return { ...problem, market: { ...market, correlation: nearestCorrelation(correlation) } };
}

/**
 * The market moves at once, and then any time passes with the spots standing still. If none does,
 * the scenario's spots decide today's event in place of today's own.
 */
function movesOf(
  { problem, assets }: Position,
  { set, smile }: ScenarioJob,
): { moves: Moved[]; isRepaired: boolean } {
  const mover = moverOf(set.columns, assets, smile);
  const today = settled(problem);
  const { notional = 1 } = problem.option;
  const isShift = set.columns.some((it) => it.parameter === 'correlation' && it.isChange);
  let isRepaired = false;
  const moves = set.rows.map((row, k): Moved => {
    const years = mover.years(row);
    const isOver =
      years > 0 && today.problem.option.maturity === 0 && !today.problem.option.standing?.ended;
    const written = isOver ? problem : mover.moved(years > 0 ? today.problem : problem, row);
    const moved = possible(written, problem, isShift, set.labels[k]);
    isRepaired ||= moved !== written;
    const later = years > 0 ? livedThrough(moved, years) : settled(moved);
    const paid = notional * (later.paid - (years > 0 ? 0 : today.paid));
    return { problem: later.problem, paid, asked: { problem: moved, years } };
  });
  return { moves, isRepaired };
}

export async function scenarioGains(job: ScenarioJob): Promise<Gains[]> {
  const all: Gains[] = [];
  for (const position of job.positions) {
    const { moves, isRepaired } = movesOf(position, job);
    try {
      all.push({ gains: await revalue(position, moves, job.effort), isRepaired });
    } catch (error) {
      all.push({ why: describeError(error).message });
    }
  }
  return all;
}
