import type { FdmSettings } from '../../../../src-shared/experiment/method-settings.ts';
import { MODEL_KINDS, type Market } from '../../../../src-shared/finance/market.ts';
import { RISK_MEASURES } from '../../../../src-shared/finance/measures.ts';
import type { Note, Option, Product } from '../../../../src-shared/finance/problem.ts';
import { OPTIONS } from '../../../../src-shared/finance/products.ts';
import type { Valuation } from '../../../../src-shared/finance/results.ts';
import { contractOf } from '../../contract.ts';
import { isRiskless } from '../../exact/method.ts';
import { singlePart } from '../../formulas/formula.ts';
import { isNeverExercisedEarly } from '../../one-factor/reduction.ts';
import type { Order, Solver } from '../../solver.ts';
import { runWithProgress } from '../../stepwise.ts';
import { withinLimit, type GridRun } from '../grid-run.ts';
import { finiteDifferences, tooManyAssets } from '../method.ts';
import { gridProblemOf, type GridProblem, type Purpose } from './grid-problem.ts';
import { layersOf } from './note-layers.ts';
import { noteRun } from './note-run.ts';
import { optionRun, type OptionProblem } from './option-run.ts';
import { MOST_TIME_STEPS } from './resolution.ts';

type GridOrder<Kind extends Product> = Order<FdmSettings, Kind, Market>;
type GridMethod<Kind extends Product> = Solver<FdmSettings, Valuation, Kind, Market>;

/** 128 steps on each of three axes. With risk, the values of many dates are held at once. */
const MOST_NODES = 129 ** 3;
const MOST_NOTE_ASSETS = 2;
/** By the number of assets. Each is a grid of its own, and is kept at every checkpoint. */
const MOST_NOTE_STATES = [1000, 50];
/** Beyond this σ√T the cells are too wide for the payoff. */
const LARGEST_DEVIATION = 6;

const ADI_ONLY =
  'The explicit scheme prices European options only, with no local vol. Use the adi scheme.';

/** Why no grid can take the contract, whatever its kind. */
function outOfScope({ like }: GridProblem, settings: FdmSettings): string | undefined {
  if (settings.scheme === 'explicit') return ADI_ONLY;
  return Math.max(...like.market.vols) * Math.sqrt(like.option.maturity) > LARGEST_DEVIATION
    ? `With dates or a local vol, the grid needs each vol × √maturity to be ${LARGEST_DEVIATION} or less.`
    : undefined;
}

/** The parts of a solver that follow from its run. */
function solvedBy<Kind extends Product, Posed extends GridProblem>(
  problemOf: (order: GridOrder<Kind>, purpose: Purpose) => Posed,
  runOf: (problem: Posed, settings: FdmSettings, withRisk: boolean) => GridRun,
): Pick<GridMethod<Kind>, 'refuse' | 'coreSeconds' | 'runPart'> {
  const runFor = (order: GridOrder<Kind>, purpose: Purpose = 'plan'): GridRun => {
    const problem = problemOf(order, purpose);
    const run = runOf(
      problem,
      order.settings,
      order.measures.some((it) => it !== 'crossGamma'),
    );
    return withinLimit(run, problem.market.spots.length, MOST_NODES, 4);
  };
  return {
    refuse: (order) =>
      (order.settings.timeSteps ?? 0) > MOST_TIME_STEPS
        ? {
            setting: 'timeSteps',
            message: `must be at most ${MOST_TIME_STEPS} for a contract with dates`,
          }
        : runFor(order).refusal,
    coreSeconds: (order) => runFor(order).coreSeconds,
    async runPart(order, _part, context): Promise<Valuation> {
      const run = runFor(order, 'solve');
      const { warnings, ...valuation } = await runWithProgress(run.solve(), run.visits, context);
      return warnings?.length ? { ...valuation, warnings } : valuation;
    },
  };
}

const optionProblemOf = (
  { problem }: GridOrder<Option>,
  purpose: Purpose = 'plan',
): OptionProblem => gridProblemOf(contractOf(problem), purpose, problem.market);
const onDates = solvedBy(optionProblemOf, optionRun);

/** The order for the European grid, if the option is known never to be exercised early. */
function asEuropean(order: GridOrder<Option>): Order<FdmSettings> | undefined {
  const { like, isPlain } = optionProblemOf(order);
  return isPlain && isNeverExercisedEarly(like)
    ? { ...order, problem: like, cases: undefined }
    : undefined;
}

/** For Bermudan and American options, and for the European ones that have no flat equivalent. */
export const exerciseGrid: GridMethod<Option> = {
  ...singlePart,
  handles: {
    models: MODEL_KINDS,
    products: OPTIONS,
    events: ['exercise', 'American exercise', 'payment lag'],
    measures: RISK_MEASURES,
  },
  unsupported(order) {
    const tooMany = tooManyAssets(contractOf(order.problem));
    if (tooMany) return tooMany;
    const problem = optionProblemOf(order);
    const { like } = problem;
    return (
      outOfScope(problem, order.settings) ??
      (isRiskless(like) && like.market.vols.some((vol) => vol > 0)
        ? "The assets' moves cancel in this payoff, which a grid would blur. Use auto."
        : undefined)
    );
  },
  refuse(order) {
    const european = asEuropean(order);
    return european ? finiteDifferences.refuse?.(european) : onDates.refuse?.(order);
  },
  coreSeconds(order) {
    const european = asEuropean(order);
    return european ? finiteDifferences.coreSeconds(european) : onDates.coreSeconds(order);
  },
  async runPart(order, part, context) {
    const european = asEuropean(order);
    if (!european) return onDates.runPart(order, part, context);
    return {
      ...(await finiteDifferences.runPart(european, part, context)),
      earlyExercisePremium: 0,
    };
  },
};

export const noteGrid: GridMethod<Note> = {
  ...solvedBy(({ problem }: GridOrder<Note>, purpose) => gridProblemOf(problem, purpose), noteRun),
  handles: {
    models: MODEL_KINDS,
    products: ['autocallable'],
    events: ['observation', 'daily knock-in', 'issuer call', 'payment lag'],
    measures: RISK_MEASURES,
  },
  unsupported({ problem, settings }) {
    const { length } = problem.market.spots;
    const instead = `Use ${problem.option.issuerCall ? 'lsm' : 'mc'}.`;
    if (length > MOST_NOTE_ASSETS) {
      return `Finite differences cover notes on up to ${MOST_NOTE_ASSETS} assets, and this one has ${length}. ${instead}`;
    }
    const [states, most] = [layersOf(problem.option).states.length, MOST_NOTE_STATES[length - 1]];
    if (states > most) {
      return `With memory and an issuer's call, this note has ${states} states, and the grid holds ${most}. ${instead}`;
    }
    const posed = gridProblemOf(problem, 'plan');
    // With nothing to smooth a jump, a forward on a barrier would get the mean of its two sides.
    return posed.like.market.vols.includes(0)
      ? `A grid needs each of a note's vols to be above zero. ${instead}`
      : outOfScope(posed, settings);
  },
  threaded: false,
  partCount: () => 1,
  combine: (_order, [valuation]) => ({ valuation }),
};
