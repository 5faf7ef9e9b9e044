import type { FdmSettings } from '../../../../src-shared/experiment/method-settings.ts';
import { FLAT_MEASURES } from '../../../../src-shared/finance/measures.ts';
import type { Note, Option, Product } from '../../../../src-shared/finance/problem.ts';
import { OPTIONS } from '../../../../src-shared/finance/products.ts';
import type { Valuation } from '../../../../src-shared/finance/results.ts';
import { contractOf } from '../../contract.ts';
import { isRiskless } from '../../exact/method.ts';
import { singlePart } from '../../formulas/formula.ts';
import { isNeverExercisedEarly } from '../../one-factor/reduction.ts';
import type { Order, RunContext, Solver } from '../../solver.ts';
import { runWithProgress } from '../../stepwise.ts';
import { withinLimit, type GridRun } from '../grid-run.ts';
import { finiteDifferences, tooManyAssets } from '../method.ts';
import { noteRun } from './note-run.ts';
import { optionRun } from './option-run.ts';
import { MOST_TIME_STEPS } from './resolution.ts';

/** 128 steps on each of three axes. With risk, the values of many dates are held at once. */
const MOST_NODES = 129 ** 3;
const MOST_NOTE_ASSETS = 2;
/** Beyond this σ√T the cells are too wide for the payoff. */
const LARGEST_DEVIATION = 6;

const ADI_ONLY = 'The explicit scheme prices European options only. Use the adi scheme.';

/** Why no grid can take the contract, whatever its kind. */
function outOfScope({ problem, settings }: Order<FdmSettings, Product>): string | undefined {
  if (settings.scheme === 'explicit') return ADI_ONLY;
  return Math.max(...problem.market.vols) * Math.sqrt(problem.option.maturity) > LARGEST_DEVIATION
    ? `On a contract with dates, the grid needs each vol × √maturity to be ${LARGEST_DEVIATION} or less.`
    : undefined;
}

/** The parts of a solver that follow from its run. */
function solvedBy<Kind extends Product>(
  runFor: (order: Order<FdmSettings, Kind>) => GridRun,
): Pick<Solver<FdmSettings, Valuation, Kind>, 'refuse' | 'coreSeconds' | 'runPart'> {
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
      const run = runFor(order);
      const { warnings, ...valuation } = await runWithProgress(run.solve(), run.visits, context);
      return warnings?.length ? { ...valuation, warnings } : valuation;
    },
  };
}

const withExercise = solvedBy<Option>(({ problem, settings, measures }) => {
  const contract = contractOf(problem);
  const run = optionRun(contract, settings, measures.length > 0);
  return withinLimit(run, contract.market.spots.length, MOST_NODES, 4);
});

async function asEuropean(order: Order<FdmSettings>, context: RunContext): Promise<Valuation> {
  return { ...(await finiteDifferences.runPart(order, 0, context)), earlyExercisePremium: 0 };
}

const waitsToMaturity = ({ problem }: Order<FdmSettings>): boolean =>
  isNeverExercisedEarly(contractOf(problem));

/** For Bermudan and American options. One that is never exercised early takes the European grid. */
export const exerciseGrid: Solver<FdmSettings, Valuation> = {
  ...singlePart,
  handles: {
    models: ['flat'],
    products: OPTIONS,
    events: ['exercise', 'American exercise'],
    measures: FLAT_MEASURES,
  },
  unsupported(order) {
    const contract = contractOf(order.problem);
    const cancels = isRiskless(contract) && contract.market.vols.some((vol) => vol > 0);
    return (
      tooManyAssets(contract) ??
      outOfScope({ ...order, problem: contract }) ??
      (cancels
        ? "The assets' moves cancel in this payoff, which a grid would blur. Use auto."
        : undefined)
    );
  },
  refuse: (order) => (waitsToMaturity(order) ? finiteDifferences : withExercise).refuse?.(order),
  coreSeconds: (order) =>
    (waitsToMaturity(order) ? finiteDifferences : withExercise).coreSeconds(order),
  runPart: (order, part, context) =>
    waitsToMaturity(order)
      ? asEuropean(order, context)
      : withExercise.runPart(order, part, context),
};

export const noteGrid: Solver<FdmSettings, Valuation, Note> = {
  ...solvedBy<Note>(({ problem, settings, measures }) =>
    withinLimit(
      noteRun(problem, settings, measures.length > 0),
      problem.market.spots.length,
      MOST_NODES,
      4,
    ),
  ),
  handles: {
    models: ['flat'],
    products: ['autocallable'],
    events: ['observation', 'daily knock-in'],
    measures: FLAT_MEASURES,
  },
  unsupported(order) {
    const { vols } = order.problem.market;
    if (vols.length > MOST_NOTE_ASSETS) {
      return `Finite differences cover notes on up to ${MOST_NOTE_ASSETS} assets, and this one has ${vols.length}. Use mc.`;
    }
    // With nothing to smooth a jump, a forward on a barrier would get the mean of its two sides.
    if (vols.includes(0)) return "A grid needs each of a note's vols to be above zero. Use mc.";
    return outOfScope(order);
  },
  threaded: false,
  partCount: () => 1,
  combine: (_order, [valuation]) => ({ valuation }),
};
