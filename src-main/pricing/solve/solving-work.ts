// A quick stand-in looks over a parameter's whole range, and finds the solution roughly. The method
// itself then takes a few steps from there. Every trial has one seed, and so the same paths.
import type { Solve } from '../../../src-shared/experiment/experiment.ts';
import type { MethodSettings } from '../../../src-shared/experiment/method-settings.ts';
import { withValue, writtenValue } from '../../../src-shared/experiment/solve.ts';
import { bestValues } from '../../../src-shared/finance/best-price.ts';
import { formatAmount, formatValue } from '../../../src-shared/finance/digits.ts';
import type { Valuation } from '../../../src-shared/finance/results.ts';
import { priceRoughly, standInFor } from '../live/stand-ins.ts';
import type { Priced, RunContext } from '../solver.ts';
import {
  runAll,
  runnable,
  valuationWork,
  wellFormed,
  type PriceRequest,
  type Work,
} from '../work.ts';
import { closeIn, crossings, slopeBetween, withPeaks, type Trial } from './search.ts';
import { TRIAL_VALUES } from './trial-values.ts';

/** A method that is quicker than this, in seconds, needs no stand-in. */
const QUICK = 0.005;
/** A stand-in's share of a price's cost. It is called about twenty times. */
const STAND_IN_SHARE = 1 / 50;
/** After so many of the method's own prices, a gap within their stated error will do. */
const USUAL_PRICES = 4;
const MOST_PRICES = 16;

function trialOf(solve: Solve, value: number, valuation: Valuation): Trial {
  const { price, stderr, accuracy } = bestValues(valuation);
  return { value, gap: price - solve.price, error: (stderr ?? accuracy)?.price ?? 0 };
}

function standInOf({ problem, settings }: PriceRequest, { coreSeconds }: Work): MethodSettings {
  const found = coreSeconds > QUICK && standInFor({ problem }, STAND_IN_SHARE * coreSeconds);
  return found && found.coreSeconds < coreSeconds ? found.settings : settings;
}

/** A value is left out where the stand-in refuses it, or has an error as large as the prices. */
async function scan(
  values: number[],
  tryAt: (value: number) => Promise<Trial>,
  context: RunContext,
): Promise<Trial[]> {
  const trials: Trial[] = [];
  let refusal: unknown;
  for (const value of values) {
    await tryAt(value).then(
      (trial) => trials.push(trial),
      (error: unknown) => (refusal = error),
    );
    // A cancel is no refusal, and comes again here.
    await context.progress(0);
  }
  if (trials.length < 2) throw refusal;
  const largest = Math.max(...trials.map(({ gap }) => Math.abs(gap)));
  const sound = trials.filter(({ error }) => error < largest / 4);
  return withPeaks(sound.length < 2 ? trials : sound, tryAt);
}

function describeReach({ for: name, price }: Solve, trials: Trial[]): string {
  const byPrice = trials.toSorted((one, other) => one.gap - other.gap);
  const [from, to] = [0, -1].map((k) => formatAmount(trials.at(k)!.value, 4));
  const [least, most] = [0, -1].map((k) =>
    formatValue(price + byPrice.at(k)!.gap, byPrice.at(k)!.error, 5),
  );
  return `With ${name} from ${from} to ${to}, the price ranges from about ${least} to ${most}.`;
}

async function solved(
  request: PriceRequest,
  solve: Solve,
  work: Work,
  context: RunContext,
): Promise<Priced> {
  const { problem } = request;
  const { seed, threads } = context;
  let done = 0;
  const quiet = { seed, threads, progress: () => context.progress(0), loss: () => undefined };
  const standIn = standInOf(request, work);
  const roughly = async (value: number): Promise<Trial> =>
    trialOf(
      solve,
      value,
      await priceRoughly({ problem: withValue(problem, solve, value) }, standIn, quiet),
    );
  const exactly = async (value: number): Promise<Trial & { priced: Priced }> => {
    const moved = runnable(
      valuationWork({ ...request, problem: withValue(problem, solve, value) }),
    );
    const progress = (fraction: number): Promise<void> =>
      context.progress(Math.min((done + fraction) / USUAL_PRICES, 1));
    const priced = await runAll(moved, { ...quiet, progress, loss: context.loss });
    done++;
    return { ...trialOf(solve, value, priced.valuation), priced };
  };

  const written = writtenValue(problem, solve);
  const trials = await scan(TRIAL_VALUES[solve.for](problem, written), roughly, context);
  const reach = describeReach(solve, trials);
  const none = `No ${solve.for} gives the price ${solve.price}.`;
  const rounding = 1e-11 * Math.abs(solve.price);
  const roots: { trial: Trial; slope: number }[] = [];
  for (const [low, high] of crossings(trials)) {
    const slope = slopeBetween(low, high);
    const isDone = ({ gap, error }: Trial): boolean => Math.abs(gap) <= error / 4 + rounding;
    const value = low.value - low.gap / slope;
    roots.push(await closeIn(roughly, { value, slope, limits: [low.value, high.value], isDone }));
  }
  const distance = ({ value }: Trial): number => Math.abs(value - written);
  const [nearest, ...others] = roots.sort(
    (one, other) => distance(one.trial) - distance(other.trial),
  );
  if (!nearest) throw new Error(`${none} ${reach}`);

  const isWithin = ({ gap, error }: Trial, share: number): boolean =>
    Math.abs(gap) <= share * error + 100 * rounding;
  const { trial, slope } = await closeIn(exactly, {
    value: nearest.trial.value,
    slope: nearest.slope,
    limits: [trials[0].value, trials.at(-1)!.value],
    isDone: (it, count) => count >= MOST_PRICES || isWithin(it, count < USUAL_PRICES ? 0.05 : 1),
  });
  if (Math.abs(trial.gap) > 2 * trial.error + 1e-6 * Math.abs(solve.price)) {
    const found = `${formatValue(solve.price + trial.gap, trial.error)}, at ${formatAmount(trial.value, 6)}`;
    throw new Error(`${none} The nearest that was found is ${found}. ${reach}`);
  }
  const { valuation } = trial.priced;
  const rest = others.map((root) => formatAmount(root.trial.value, 3)).join(' and ');
  const several = `More than one ${solve.for} gives this price. This one is nearest to the one written, and about ${rest} would do too. ${reach}`;
  return {
    ...trial.priced,
    valuation: {
      ...valuation,
      solved: { value: trial.value, stderr: Math.hypot(trial.error, trial.gap) / Math.abs(slope) },
      ...(rest && { warnings: [...(valuation.warnings ?? []), several] }),
    },
  };
}

/** `work` values the problem as it was written. */
export function solvingWork(request: PriceRequest, solve: Solve, work: Work): Work {
  return {
    method: work.method,
    get refusal() {
      return work.refusal;
    },
    get coreSeconds() {
      return USUAL_PRICES * work.coreSeconds;
    },
    threaded: work.threaded,
    partCount: 1,
    runPart: (_, context) => solved(request, solve, work, context),
    combine(parts) {
      const [priced] = parts as Priced[];
      return { ...priced, valuation: wellFormed(request.problem, priced.valuation) };
    },
  };
}
