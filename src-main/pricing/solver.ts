import type { EventKind } from '../../src-shared/finance/events.ts';
import type { FlatMarket, Market } from '../../src-shared/finance/market.ts';
import type { RiskMeasure } from '../../src-shared/finance/measures.ts';
import type { StoredNetwork } from '../../src-shared/finance/network.ts';
import type { Option, Problem, Product } from '../../src-shared/finance/problem.ts';
import type { LossPoint, Valuation } from '../../src-shared/finance/results.ts';

/** What a running solver may ask of whoever runs it. */
export interface RunContext {
  /** The task's seed. A solver derives each part's streams from it. */
  seed: number;
  /** How many threads to use. The digits must not depend on it. */
  threads: number;
  /** The last snapshot of this part, after a round trip through JSON. */
  checkpoint?: unknown;
  /**
   * Await this several times a second. It is cheap, lets the process answer its parent, and calls
   * `snapshot` when a checkpoint is due. `fraction` is of this part.
   */
  progress(fraction: number, snapshot?: () => unknown): Promise<void>;
  /** Points come already thinned. After a resume, a (model, epoch) may come a second time. */
  loss(point: LossPoint): void;
}

/** A context with no checkpoints and no listeners. */
export function plainContext(seed = 1, threads = 1): RunContext {
  return { seed, threads, progress: () => Promise.resolve(), loss: () => undefined };
}

/** What a solver is asked. */
export interface Order<
  Settings,
  Kind extends Product = Option,
  Quoted extends Market = FlatMarket,
> {
  /** A unit problem: its notional is 1, its spots are performances, and it has time left to run. */
  problem: Problem<Kind, Quoted>;
  settings: Settings;
  /** Wanted beside the price, Δ, Γ and Θ, whose digits they leave alone. Others are dropped. */
  measures: readonly RiskMeasure[];
  /** Whether the user gave fixings, so that a setting stated as a spot would not fit. */
  hasFixings?: boolean;
  /** Unit problems within the settings' `ranges`, for the same training to value. */
  cases?: Problem<Kind, Quoted>[];
}

export interface Priced {
  valuation: Valuation;
  /** One for each of the order's `cases`. */
  cases?: Valuation[];
  network?: StoredNetwork;
}

/** Settings that can never work on a problem, such as an unstable grid. */
export interface Refusal {
  setting: string;
  message: string;
}

/**
 * One method's way to price one family of products. Its work comes in independent parts, such as
 * the models of an ensemble, so that any machine can take any part and the digits stay the same.
 * `Part` must survive JSON.
 */
export interface Solver<
  Settings,
  Part = unknown,
  Kind extends Product = Option,
  Quoted extends Market = FlatMarket,
> {
  /** It is never given anything else. A European option has no events. */
  handles: {
    /** A solver that reads a FlatMarket can list no other. */
    models: readonly ('flat' | NonNullable<Quoted['model']>)[];
    products: readonly Product['type'][];
    events: readonly EventKind[];
    measures: readonly RiskMeasure[];
  };
  /** Why a product that it handles still cannot be priced, such as too many assets. */
  unsupported?(order: Order<Settings, Kind, Quoted>): string | undefined;
  /** The whole experiment is then refused. */
  refuse?(order: Order<Settings, Kind, Quoted>): Refusal | undefined;
  /** A rough cost of all parts, in seconds of one core. */
  coreSeconds(order: Order<Settings, Kind, Quoted>): number;
  /** Whether a part can use more than one thread. */
  threaded: boolean;
  partCount(order: Order<Settings, Kind, Quoted>): number;
  runPart(order: Order<Settings, Kind, Quoted>, part: number, context: RunContext): Promise<Part>;
  /** Quick, and free of side effects. `parts` is in order. */
  combine(order: Order<Settings, Kind, Quoted>, parts: Part[]): Priced;
}
