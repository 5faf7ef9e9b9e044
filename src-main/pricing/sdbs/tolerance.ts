// With `tolerance`, a network is trained afresh in rounds of growing length, as its rate must have
// fallen before its error means anything. Each round's length follows from the last one's error
// alone, so the digits do not depend on the clock.
import type { SdbsSettings } from '../../../src-shared/experiment/method-settings.ts';
import type { FlatMarket, Market } from '../../../src-shared/finance/market.ts';
import type { Problem, Product } from '../../../src-shared/finance/problem.ts';
import type { Valuation } from '../../../src-shared/finance/results.ts';
import { missedTolerance } from '../missed-tolerance.ts';
import type { Order, Refusal, RunContext, Solver } from '../solver.ts';
import type { Estimate } from './ensemble.ts';
import { hasContinuousGradient } from './evaluation/correction.ts';

/** How a solver's error answers to its training. */
export interface Convergence<Kind extends Product, Quoted extends Market = FlatMarket> {
  /** The default epochs, and about the standard error that they leave, as a share of the price. */
  usual(problem: Problem<Kind, Quoted>, settings: SdbsSettings): { epochs: number; error: number };
  /** Defaults that suit a round of these settings better than the usual ones. */
  roundDefaults?(problem: Problem<Kind, Quoted>, settings: SdbsSettings): Partial<SdbsSettings>;
  /** The error falls about as the epochs to the power of minus this. */
  order: number;
  /** A round aims this many times below the tolerance, so that few need another. */
  margin: number;
  /** The result's variance over that of a part, if they differ by more than the ensemble's size. */
  varianceFactor?(problem: Problem<Kind, Quoted>): number;
}

/** Without `epochs`, a round is at most this many times the default training. */
const MOST_LENGTH = 4;
/** Nor is it shorter than the default over this, as a rough network's error bar is rough too. */
const LEAST_LENGTH = 16;

interface Round {
  epochs: number;
  /** Those of the rounds before. */
  spent: number;
  checkpoint?: unknown;
}

type Rounded<Part> = Part & { epochs?: number };

function refusal({
  tolerance,
  ranges,
  correctionSamples,
  activation,
}: SdbsSettings): Refusal | undefined {
  const message = ranges
    ? 'is for one price, so it does not go with ranges. A family states its measured error'
    : correctionSamples === 0 || (activation && !hasContinuousGradient(activation))
      ? 'needs an error bar: correctionSamples above 0, and an activation other than relu and selu'
      : undefined;
  return tolerance && message ? { setting: 'tolerance', message } : undefined;
}

function stated(valuation: Valuation, tolerance: number, mostEpochs: number): Valuation {
  const { corrected } = valuation;
  const settings = { ...valuation.settings, tolerance, mostEpochs };
  if (!corrected || corrected.stderr.price <= tolerance * Math.abs(corrected.price)) {
    return { ...valuation, settings };
  }
  const reached = corrected.stderr.price / Math.abs(corrected.price);
  const warning = missedTolerance(tolerance, reached, mostEpochs, 'epochs');
  return { ...valuation, settings, warnings: [...(valuation.warnings ?? []), warning] };
}

/** The same solver, which also takes `tolerance`. */
export function withTolerance<Part extends Estimate, Kind extends Product, Quoted extends Market>(
  solver: Solver<SdbsSettings, Part, Kind, Quoted>,
  convergence: Convergence<Kind, Quoted>,
): Solver<SdbsSettings, Rounded<Part>, Kind, Quoted> {
  type Asked = Order<SdbsSettings, Kind, Quoted>;
  const lasting = (order: Asked, epochs: number): Asked => {
    const settings = { ...order.settings, epochs };
    return {
      ...order,
      settings: { ...settings, ...convergence.roundDefaults?.(order.problem, settings) },
    };
  };
  const longer = (epochs: number, excess: number): number =>
    10 * Math.ceil((epochs * (convergence.margin * excess) ** (1 / convergence.order)) / 10);

  /** The share of the price that the result's standard error would be, were all parts like this. */
  function errorOf({ corrected }: Part, { problem, settings }: Asked): number {
    const share = corrected ? corrected.stderr.price / Math.abs(corrected.price) : 0;
    return share * Math.sqrt((convergence.varianceFactor?.(problem) ?? 1) / (settings.models ?? 1));
  }

  function budget(
    { problem, settings }: Asked,
    tolerance: number,
  ): { first: number; most: number } {
    const { epochs, error } = convergence.usual(problem, { ...settings, epochs: undefined });
    const most = settings.epochs ?? MOST_LENGTH * epochs;
    const guess = Math.max(longer(epochs, error / tolerance), Math.ceil(epochs / LEAST_LENGTH));
    // The guess may be far too long for an easy contract, so it never passes the default.
    return { first: Math.min(guess, epochs, most), most };
  }

  async function runPart(order: Asked, index: number, context: RunContext): Promise<Rounded<Part>> {
    const { tolerance } = order.settings;
    if (!tolerance) return solver.runPart(order, index, context);
    const { first, most } = budget(order, tolerance);
    let round = (context.checkpoint as Round | undefined) ?? { epochs: first, spent: 0 };
    for (let shown = 0; ;) {
      const { epochs, spent, checkpoint } = round;
      const part = await solver.runPart(lasting(order, epochs), index, {
        ...context,
        checkpoint,
        loss: (point) => context.loss({ ...point, epoch: spent + point.epoch }),
        progress(fraction, snapshot) {
          shown = Math.max(shown, (0.95 * (spent + fraction * epochs)) / (spent + epochs));
          return context.progress(
            shown,
            snapshot && (() => ({ epochs, spent, checkpoint: snapshot() })),
          );
        },
      });
      const excess = errorOf(part, order) / tolerance;
      if (!(excess > 1) || epochs >= most) return { ...part, epochs };
      const next = Math.max(longer(epochs, excess), 2 * epochs);
      round = { epochs: 1.5 * next < most ? next : most, spent: spent + epochs };
    }
  }

  return {
    ...solver,
    refuse: (order) => refusal(order.settings) ?? solver.refuse?.(order),
    coreSeconds(order) {
      const { tolerance } = order.settings;
      return solver.coreSeconds(tolerance ? lasting(order, budget(order, tolerance).first) : order);
    },
    runPart,
    combine(order, parts) {
      const { tolerance } = order.settings;
      if (!tolerance) return solver.combine(order, parts);
      const epochs = Math.max(...parts.map((part) => part.epochs ?? 0));
      const priced = solver.combine(lasting(order, epochs), parts);
      return {
        ...priced,
        valuation: stated(priced.valuation, tolerance, budget(order, tolerance).most),
      };
    },
  };
}
