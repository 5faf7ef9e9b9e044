import type { FdmSettings } from '../../../../src-shared/experiment/method-settings.ts';
import type { Observation } from '../../../../src-shared/finance/events.ts';
import { noteEvents, isWatchedDaily } from '../../../../src-shared/finance/products/note.ts';
import { underlying } from '../../../../src-shared/finance/payoff.ts';
import type { Note } from '../../../../src-shared/finance/problem.ts';
import type { Valuation } from '../../../../src-shared/finance/results.ts';
import { disagreements } from '../grid-warnings.ts';
import { unusedSettings, type GridRun } from '../grid-run.ts';
import { movingCoordinates } from './dated-coordinates.ts';
import { accuracyOf, extrapolate, outlookOf, solveOnEach } from './extrapolation.ts';
import type { GridProblem } from './grid-problem.ts';
import { layersOf } from './note-layers.ts';
import { OBSERVATION_VISITS, solveNote } from './note.ts';
import { resolutions, settingsOf, type DatedResolution } from './resolution.ts';
import { datedTimetable, stepsFor } from './timetable.ts';
import { costOf } from './visits.ts';

/** By the number of assets. The time steps are those of the first period. */
const SPACE_STEPS = [800, 128];
const TIME_STEPS = [48, 16];
/** A daily watch needs cells no wider than a day's move, so its steps grow as √maturity. */
const DAILY_STEPS = { atOneYear: 224, most: 320 };

function spaceStepsFor({ market, option }: GridProblem<Note>): number {
  const usual = SPACE_STEPS[market.spots.length - 1];
  const daily = Math.min(DAILY_STEPS.atOneYear * Math.sqrt(option.maturity), DAILY_STEPS.most);
  return isWatchedDaily(option) ? Math.max(usual, daily) : usual;
}

function resolutionsFor(problem: GridProblem<Note>, settings: FdmSettings): DatedResolution[] {
  const { market, option } = problem.like;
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
    firstDate: times[events.findIndex(isFelt)],
  };
  return resolutions(
    problem,
    movingCoordinates(problem),
    datedTimetable(problem, times),
    defaults,
    settings,
  );
}

function* solve(
  problem: GridProblem<Note>,
  grids: DatedResolution[],
  settings: FdmSettings,
  withRisk: boolean,
): Generator<number, Valuation> {
  const answers = yield* solveOnEach(problem, grids, withRisk, (...on) =>
    solveNote(problem.option, ...on),
  );
  const onGrids = answers.map((answer) => answer.greeks);
  const greeks = extrapolate(onGrids, 2);
  // A watched day has so few steps that the error does not yet fall evenly with them.
  const caution = isWatchedDaily(problem.option) && !problem.isPlain ? 3 : 1;
  const accuracy = accuracyOf(problem, onGrids, caution);
  const [lower, upper] = [greeks.price - accuracy.price, greeks.price + accuracy.price];
  return {
    ...greeks,
    accuracy,
    ...(problem.option.issuerCall && { bounds: { lower, lowerStderr: 0, upper, upperStderr: 0 } }),
    outlook: outlookOf(problem.option, greeks.price, answers),
    warnings: [
      ...unusedSettings(settings),
      ...disagreements(greeks, accuracy, problem.market.spots),
    ],
    settings: settingsOf(grids),
  };
}

export function noteRun(
  problem: GridProblem<Note>,
  settings: FdmSettings,
  withRisk: boolean,
): GridRun {
  const grids = resolutionsFor(problem, settings);
  const { length } = layersOf(problem.option).states;
  const { issuerCall } = problem.option;
  const cost = costOf(problem, grids, {
    // The coupons that can have been missed grow with the dates.
    stepped: issuerCall ? (length + 1) / 2 : length,
    kept: length,
    dateVisits: OBSERVATION_VISITS * Math.max(length / 3, 1),
    outlookNeeds: issuerCall ? 'values' : 'densities',
    withRisk,
  });
  return { ...cost, solve: () => solve(problem, grids, settings, withRisk) };
}
