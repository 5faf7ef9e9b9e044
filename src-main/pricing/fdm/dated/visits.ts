import { sum } from '../../../math/vectors.ts';
import { hasSkew } from '../../../models/model.ts';
import { stepVisits } from '../craig-sneyd.ts';
import type { GridRun } from '../grid-run.ts';
import { PAYOFF_VISITS } from '../terminal-payoff.ts';
import { integralVisits } from './derivative-sums.ts';
import type { GridProblem } from './grid-problem.ts';
import { segmentLength, type DateRules } from './recursion.ts';
import type { DatedResolution } from './resolution.ts';

const SECONDS_A_VISIT = 4e-9;
/** For each surface: tabulating its local vol, and turning the risk into that of its quotes. */
const SURFACE_SECONDS = { price: 0.015, risk: 0.05 };

interface Sweeps extends Pick<DateRules, 'outlookNeeds'> {
  /** How many layers are stepped, and how many are kept. */
  stepped: number;
  kept: number;
  /** For each node on each date, and on each step. */
  dateVisits: number;
  exerciseVisits?: number;
  withRisk: boolean;
}

/** About the total of what the solves yield. */
function datedVisits(problem: GridProblem, grids: DatedResolution[], sweeps: Sweeps): number {
  const { stepped, kept, dateVisits, exerciseVisits = 0, withRisk, outlookNeeds } = sweeps;
  const { model } = problem;
  return sum(
    grids.map(({ layout: { focuses, spaceSteps }, periods }) => {
      const [axes, size] = [focuses.length, (spaceSteps + 1) ** focuses.length];
      const steps = sum(periods.map((period) => period.steps.length));
      const onDates = dateVisits * periods.filter(({ date }) => date !== undefined).length;
      const oneWay = steps * (stepped * stepVisits(axes) + exerciseVisits) + onDates;
      const again = 1 - segmentLength(periods.length, kept * size) / periods.length;
      const ways = withRisk || outlookNeeds === 'values' ? 2 + again : outlookNeeds ? 2 : 1;
      const nudges = model.exDates.length > 0 ? 2 + 2 * axes : hasSkew(model) ? 2 + axes : 0;
      const sums = stepped * periods.length * (integralVisits(axes) + (hasSkew(model) ? 2 : 0));
      const risk = withRisk ? sums + nudges * (onDates + PAYOFF_VISITS) : 0;
      return size * (PAYOFF_VISITS + ways * oneWay + risk);
    }),
  );
}

export function costOf(
  problem: GridProblem,
  grids: DatedResolution[],
  sweeps: Sweeps,
): Omit<GridRun, 'solve'> {
  const visits = datedVisits(problem, grids, sweeps);
  const surfaces = problem.model.localVols.filter(Boolean).length;
  const beside = surfaces * SURFACE_SECONDS[sweeps.withRisk ? 'risk' : 'price'];
  return {
    spaceSteps: grids[0].layout.spaceSteps,
    visits,
    coreSeconds: visits * SECONDS_A_VISIT + beside,
  };
}
