import type { FdmSettings } from '../../../../src-shared/experiment/method-settings.ts';
import { exerciseEvents } from '../../../../src-shared/finance/products/option.ts';
import { underlying, underlyingSlopes } from '../../../../src-shared/finance/payoff.ts';
import type { Greeks, Valuation } from '../../../../src-shared/finance/results.ts';
import { covariance } from '../../../math/covariance.ts';
import { apply, dot, sum } from '../../../math/vectors.ts';
import type { Contract } from '../../contract.ts';
import { payoffToday } from '../../expiry.ts';
import { EXERCISED_TODAY } from '../../one-factor/method.ts';
import { productSpread } from '../coordinates.ts';
import { disagreements, hardMarkets } from '../grid-warnings.ts';
import { roughEuropeanPrice } from '../european-adi.ts';
import { unusedSettings, type GridRun } from '../grid-run.ts';
import { solveAmerican } from './american.ts';
import { exerciseRules, EXERCISE_VISITS } from './bermudan.ts';
import {
  hasBentTies,
  movingCoordinates,
  peaksOnTies,
  tieCoordinates,
} from './dated-coordinates.ts';
import { accuracyOf, extrapolate, solveOnEach, type GridSolver } from './extrapolation.ts';
import type { GridProblem } from './grid-problem.ts';
import { solveOnDates } from './recursion.ts';
import { resolutions, settingsOf, type DatedResolution } from './resolution.ts';
import { americanSpans, americanTimetable, datedTimetable, stepsFor } from './timetable.ts';
import { costOf } from './visits.ts';

export type OptionProblem = GridProblem<Contract['option']>;

/** By the number of assets. A Bermudan's time steps are those of its first period. */
const BERMUDAN = { spaceSteps: [800, 144, 56], withTies: [800, 240, 72], timeSteps: [60, 16, 10] };
const EUROPEAN = { spaceSteps: [800, 176, 72], timeSteps: [120, 40, 20] };
const AMERICAN = {
  spaceSteps: [800, 160, 56],
  timeSteps: [1000, 240, 60],
  withCarry: [0.7, 0.7, 0.25],
};
/** How the error of an American option's splitting falls with the time step, as measured. */
const SPLITTING_ORDER = 1.4;

const NEAR_BOUNDARY =
  'The exercise boundary is within two cells of these spots, so gamma and theta are rough.';

/**
 * What waiting to maturity costs the holder of the payoff, in deviations of the underlying. The
 * larger it is, the faster the value bends beside the exercise boundary.
 */
function carryInDeviations({ market, option }: Contract): number {
  const { spots, rate, dividends, vols } = market;
  const root = Math.sqrt(option.maturity);
  if (!('weights' in option)) {
    return Math.max(...vols.map((vol, i) => (root * Math.abs(rate - dividends[i])) / vol || 0));
  }
  const slopes = new Float64Array(spots.length);
  underlyingSlopes(option, spots, underlying(option, spots), slopes);
  const shares = [...slopes];
  const growth = dot(
    shares,
    dividends.map((dividend) => rate - dividend),
  );
  return (root * Math.abs(growth)) / Math.sqrt(dot(shares, apply(covariance(market), shares))) || 0;
}

function resolutionsFor(problem: OptionProblem, settings: FdmSettings): DatedResolution[] {
  const contract = problem.like;
  const { market, option } = contract;
  const coordinates =
    (peaksOnTies(contract) ? tieCoordinates(problem) : undefined) ??
    movingCoordinates(problem, productSpread(contract));
  const size = market.spots.length - 1;
  if (option.exercise === 'american') {
    const carry = Math.min(carryInDeviations(contract), 1.5);
    const finer = 1 + AMERICAN.withCarry[size] * carry;
    const spans = americanSpans(problem);
    const defaults = {
      spaceSteps: finer * AMERICAN.spaceSteps[size],
      timeSteps: finer * AMERICAN.timeSteps[size] * sum(spans.map(({ claim }) => claim)),
      focus: 0.6 / (1 + carry),
      firstDate: spans[0].to,
    };
    return resolutions(problem, coordinates, americanTimetable(problem), defaults, settings);
  }
  const times = exerciseEvents(option).map(({ time }) => time);
  const usual = option.exercise ? BERMUDAN : EUROPEAN;
  const defaults = {
    // The strip that is exercised along a tie is narrow.
    spaceSteps: (coordinates.tieAxes > 0 ? BERMUDAN.withTies : usual.spaceSteps)[size],
    timeSteps: stepsFor(times, usual.timeSteps[size]),
    focus: 1,
    firstDate: times[0],
  };
  return resolutions(problem, coordinates, datedTimetable(problem, times), defaults, settings);
}

/** An option that is exercised today is its payoff, which time does not change. */
function exercisedToday({ market, option }: OptionProblem): Valuation {
  const { missing, ...payoff } = payoffToday({
    market,
    option: { ...option, exercise: undefined },
  });
  const { theta: _, ...stillMissing } = missing ?? {};
  return { ...payoff, theta: 0, missing: stillMissing };
}

function solverOf({ like }: OptionProblem): GridSolver {
  if (like.option.exercise === 'american') return (...on) => solveAmerican(like, ...on);
  return function* (grid, periods, risk) {
    const rules = exerciseRules(like, grid, exerciseEvents(like.option));
    return { today: yield* solveOnDates(grid, periods, rules, risk) };
  };
}

/** The price with exercise at maturity alone, on grids of half the default steps. */
function* europeanPrice(problem: OptionProblem): Generator<number, number> {
  const { market, like } = problem;
  const paymentTimes = like.option.paymentTimes?.slice(-1);
  const option = { ...like.option, exercise: undefined, paymentTimes };
  if (problem.isPlain) return yield* roughEuropeanPrice(like);
  const european = { ...problem, option, like: { ...like, option } };
  const spaceSteps = BERMUDAN.spaceSteps[market.spots.length - 1] / 2;
  const grids = resolutionsFor(european, { method: 'fdm', spaceSteps });
  const answers = yield* solveOnEach(european, grids, false, solverOf(european));
  return extrapolate(
    answers.map(({ greeks }) => greeks),
    2,
  ).price;
}

function* solve(
  problem: OptionProblem,
  grids: DatedResolution[],
  settings: FdmSettings,
  withRisk: boolean,
): Generator<number, Valuation> {
  const contract = problem.like;
  const isAmerican = contract.option.exercise === 'american';
  const answers = yield* solveOnEach(problem, grids, withRisk, solverOf(problem));
  const onGrids = answers.map((answer): Greeks =>
    answer.exercise === 'today' ? exercisedToday(problem) : answer.greeks,
  );
  const [{ exercise }] = answers;
  // There is no step to take between a grid that exercises today and one that waits.
  const isSmooth = answers.every((answer) => answer.exercise !== 'today');
  const greeks = isSmooth ? extrapolate(onGrids, isAmerican ? SPLITTING_ORDER : 2) : onGrids[0];
  // Beside a tie that lies between the nodes, the error falls only as the step.
  const missesTies = peaksOnTies(contract) && hasBentTies(problem.model);
  const accuracy = accuracyOf(contract, onGrids, (isAmerican ? 3 : 1) * (missesTies ? 3 : 1));
  const european = contract.option.exercise && (yield* europeanPrice(problem));
  return {
    ...greeks,
    price: Math.max(greeks.price, 0),
    accuracy,
    ...(european !== undefined && {
      earlyExercisePremium: Math.max(greeks.price - Math.max(european, 0), 0),
    }),
    warnings: [
      ...unusedSettings(settings),
      ...hardMarkets(contract, true),
      ...(exercise === 'today' ? [EXERCISED_TODAY] : []),
      ...(exercise === 'near'
        ? [NEAR_BOUNDARY]
        : disagreements(greeks, accuracy, contract.market.spots)),
    ],
    settings: settingsOf(grids),
  };
}

/** For a Bermudan or American option, and for a European one under a skew. */
export function optionRun(
  problem: OptionProblem,
  settings: FdmSettings,
  withRisk: boolean,
): GridRun {
  const grids = resolutionsFor(problem, settings);
  const isAmerican = problem.option.exercise === 'american';
  const cost = costOf(problem, grids, {
    stepped: 1,
    kept: isAmerican ? 2 : 1,
    dateVisits: EXERCISE_VISITS,
    exerciseVisits: isAmerican ? EXERCISE_VISITS : 0,
    withRisk,
  });
  return { ...cost, solve: () => solve(problem, grids, settings, withRisk) };
}
