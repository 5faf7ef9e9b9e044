import { parseExperiment } from '../../src-shared/experiment/experiment-schema.ts';
import type { MarketFields, OptionFields, Task } from '../../src-shared/experiment/experiment.ts';
import type { MethodSettings } from '../../src-shared/experiment/method-settings.ts';
import { planTasks } from '../../src-shared/experiment/plan.ts';
import type { Quantity } from '../../src-shared/finance/measures.ts';
import type { StoredNetwork } from '../../src-shared/finance/network.ts';
import type { Result, Valuation } from '../../src-shared/finance/results.ts';
import { InputError } from '../../src-shared/input/input-error.ts';
import { checkArguments } from './arguments.ts';
import { priceInJob } from './job-pool.ts';

/** As a file may write it, where text such as "20%" can stand for a number. */
export type Written<T> = T extends number
  ? number | string
  : T extends object
    ? { readonly [Key in keyof T]: Written<T[Key]> }
    : T;

/** The `market` and `option` of an experiment file. */
export interface ProblemInput {
  market: Written<MarketFields>;
  option: Written<OptionFields>;
}

/** One entry of an experiment file's `methods`. */
export type Settings = Written<MethodSettings>;

export interface PriceOptions {
  /** Wanted beside the price, delta, gamma and theta. */
  measures?: 'all' | readonly Quantity[];
  /** An experiment file's `seed`: 1 by default. */
  seed?: number;
  /** Stops the work. The promise then rejects with the signal's reason. */
  signal?: AbortSignal;
  /** By default the calls in progress share the cores. The digits do not depend on it. */
  threads?: number;
  /** Adds the trained network to the result, as `network`. */
  keepNetwork?: boolean;
}

type Heading = Pick<Result, 'case' | 'method' | 'label' | 'seed' | 'seconds' | 'hasNetwork'> & {
  /** With `keepNetwork`: the content of a weights file. */
  network?: StoredNetwork;
};

/** The method cannot price this problem, or it failed on the way. */
export type NoPrice = { status: 'unsupported' | 'failed'; message: string } & {
  [Key in keyof Valuation]?: undefined;
};

/** One entry of the `results` that `sdbs run --json` prints. */
export type PriceResult = Heading &
  (({ status: 'done'; message?: undefined } & Valuation) | NoPrice);

/** The task of the experiment file that says the same, which is what makes the digits the same. */
function taskFor(problem: ProblemInput, settings: Settings, options: PriceOptions): Task {
  const { measures, seed } = options;
  try {
    return planTasks(parseExperiment({ ...problem, measures, seed, methods: [settings] }))[0];
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const asWritten = (field: string): string => field.replace(/^methods(\[0\])?/, 'settings');
    throw new InputError(error.issues.map((it) => ({ ...it, field: asWritten(it.field) })));
  }
}

/**
 * Prices one option by one method. Bad input rejects with an `InputError` that names the field.
 *
 * @example
 * const result = await price({ market, option }, { method: 'auto' }, { measures: 'all' });
 */
export async function price(
  problem: ProblemInput,
  settings: Settings,
  options: PriceOptions = {},
): Promise<PriceResult> {
  checkArguments({ problem, settings, options });
  const task = taskFor(problem, settings, options);
  const answer = await priceInJob(task, options);
  if ('refusal' in answer) {
    throw new InputError(`settings.${answer.refusal.setting}`, answer.refusal.message);
  }
  const { valuation, network, ...outcome } = answer;
  return {
    case: task.case,
    method: task.settings.method,
    label: task.label,
    ...outcome,
    ...valuation,
    seed: task.seed,
    ...(network && { hasNetwork: true }),
    ...(network && options.keepNetwork && { network }),
  } as PriceResult;
}
