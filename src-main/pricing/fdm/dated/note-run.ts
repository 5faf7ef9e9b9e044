import type { FdmSettings } from '../../../../src-shared/experiment/method-settings.ts';
import { noteEvents, type Observation } from '../../../../src-shared/finance/events.ts';
import { underlying } from '../../../../src-shared/finance/payoff.ts';
import type { Note, FlatProblem } from '../../../../src-shared/finance/problem.ts';
import { isWatchedDaily } from '../../../../src-shared/finance/products.ts';
import type { Valuation } from '../../../../src-shared/finance/results.ts';
import { disagreements } from '../grid-warnings.ts';
import { unusedSettings, type GridRun } from '../grid-run.ts';
import { movingCoordinates } from './dated-coordinates.ts';
import { DatedGrid } from './dated-grid.ts';
import { accuracyOf, extrapolate, greeksOf, outlookOf } from './extrapolation.ts';
import { layersOf } from './note-layers.ts';
import { OBSERVATION_VISITS, solveNote } from './note.ts';
import type { GridAnswer } from './recursion.ts';
import {
  datedTimetable,
  resolutions,
  settingsOf,
  stepsFor,
  type DatedResolution,
} from './resolution.ts';
import { datedVisits, SECONDS_A_VISIT } from './visits.ts';

/** By the number of assets. The time steps are those of the first period. */
const SPACE_STEPS = [800, 128];
const TIME_STEPS = [48, 16];
/** A daily watch needs cells no wider than a day's move, so its steps grow as √maturity. */
const DAILY_STEPS = { atOneYear: 224, most: 320 };

function spaceStepsFor({ market, option }: FlatProblem<Note>): number {
  const usual = SPACE_STEPS[market.spots.length - 1];
  const daily = Math.min(DAILY_STEPS.atOneYear * Math.sqrt(option.maturity), DAILY_STEPS.most);
  return isWatchedDaily(option) ? Math.max(usual, daily) : usual;
}

function resolutionsFor(problem: FlatProblem<Note>, settings: FdmSettings): DatedResolution[] {
  const { market, option } = problem;
  const events = noteEvents(option);
  const times = events.map(({ time }) => time);
  const level = underlying(option, market.spots);
  const isFelt = ({ kind, time, barriers }: Observation): boolean =>
    kind === 'observation' ||
    Math.abs(Math.log(level / barriers[0])) < 3 * Math.max(...market.vols) * Math.sqrt(time);
  const size = market.spots.length - 1;
  const defaults = {
    spaceSteps: spaceStepsFor(problem),
    timeSteps: stepsFor(times, TIME_STEPS[size]),
    // Barriers can lie anywhere, so the nodes are more even than an option's.
    focus: 1.5,
    firstDate: times[events.findIndex(isFelt)] / option.maturity,
  };
  return resolutions(movingCoordinates(problem), datedTimetable(times), defaults, settings);
}

function* solve(
  problem: FlatProblem<Note>,
  grids: DatedResolution[],
  settings: FdmSettings,
  withRisk: boolean,
): Generator<number, Valuation> {
  const answers: GridAnswer[] = [];
  for (const { layout, periods } of grids) {
    answers.push(
      yield* solveNote(problem.option, new DatedGrid(problem, layout), periods, withRisk),
    );
  }
  const onGrids = answers.map((answer) => greeksOf(problem, answer));
  const greeks = extrapolate(onGrids, 2);
  const accuracy = accuracyOf(problem, onGrids, 1);
  return {
    ...greeks,
    accuracy,
    outlook: outlookOf(problem.option, greeks.price, answers),
    warnings: [
      ...unusedSettings(settings),
      ...disagreements(greeks, accuracy, problem.market.spots),
    ],
    settings: settingsOf(grids),
  };
}

export function noteRun(
  problem: FlatProblem<Note>,
  settings: FdmSettings,
  withRisk: boolean,
): GridRun {
  const grids = resolutionsFor(problem, settings);
  const { length } = layersOf(problem.option).states;
  const sweeps = {
    stepped: length,
    kept: length,
    dateVisits: OBSERVATION_VISITS,
    hasOutlook: true,
  };
  const visits = datedVisits(grids, { ...sweeps, withRisk });
  return {
    spaceSteps: grids[0].layout.spaceSteps,
    visits,
    coreSeconds: visits * SECONDS_A_VISIT,
    solve: () => solve(problem, grids, settings, withRisk),
  };
}
