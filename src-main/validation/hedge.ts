// Holds the contract along simulated paths, and hedges it in the assets with a Δ.
import type { HedgeSpread, HedgeTest, Place } from '../../src-shared/api/network-check.ts';
import { stateToday } from '../../src-shared/finance/products.ts';
import type { StoredNetwork } from '../../src-shared/finance/network.ts';
import type { NoteState } from '../../src-shared/finance/problem.ts';
import { deviation, mean } from '../../src-shared/finance/repeats.ts';
import { dot, range, sum } from '../math/vectors.ts';
import { xAt } from '../models/model.ts';
import type { Reference, ReferenceValue } from './references.ts';
import { networkAt, type NetworkValue, type SamplePaths } from './sample-paths.ts';

/** Each divides the next, so that one Δ serves them all. */
export const REBALANCES = [4, 16, 64, 256];
export const HEDGE_STEPS = REBALANCES[REBALANCES.length - 1];
/** The reference's Δ is followed on about this many paths at the least. */
const LEAST_PATHS = 64;

/** One of the even steps at which the contract is still alive. */
interface Leg {
  place: Place;
  /** The network's. */
  delta: number[];
  /** For each asset: the discounted gain of holding one until the next step, net of its carry. */
  gains: number[];
}

/** What happened on one path. */
interface Life {
  /** All that the contract paid, discounted. */
  paid: number;
  legs: Leg[];
  state: NoteState;
}

/** It is a martingale: the asset's dividends are earned, and its funding is paid. */
function addGains(paths: SamplePaths, path: number, moment: number, gains: number[]): void {
  const [from, to] = [moment - 1, moment].map((at) => paths.moments[at].time);
  const [before, after] = [moment - 1, moment].map((at) => paths.spots(path, at));
  const discount = paths.model.discount(from);
  paths.model.assets.forEach((asset, i) => {
    const [start, end] = [xAt(asset, from, before[i]), xAt(asset, to, after[i])];
    const drift =
      asset.quantoDrift && -asset.quantoDrift * asset.diffusion.vol(from, start) * (to - from);
    gains[i] += discount * asset.scale(from) * (Math.exp(end) - Math.exp(start + drift)) || 0;
  });
}

/** The holder exercises, and the issuer calls, where the network says that they should. */
function livesOf(network: StoredNetwork, paths: SamplePaths): Life[] {
  const { moments, model, problem } = paths;
  const { notional = 1 } = problem.option;
  const state = stateToday(problem.option);
  const lives = range(paths.count).map((): Life => ({ paid: 0, legs: [], state }));
  let alive = range(paths.count);
  moments.forEach(({ time, step, event }, moment) => {
    const pay = (path: number, amount: number): false => {
      lives[path].paid += notional * amount * model.discount(event!.paidAt);
      return false;
    };
    const levelOf = (path: number): number => paths.level(paths.spots(path, moment));
    if (moment > 0) {
      for (const path of alive) addGains(paths, path, moment, lives[path].legs.at(-1)!.gains);
    }
    if (event && event.kind !== 'exercise') {
      alive = alive.filter((path) => {
        const { cash, next } = event.settle(levelOf(path), lives[path].state);
        pay(path, cash);
        return typeof next !== 'string' && (lives[path].state = next);
      });
    }
    if (moment === moments.length - 1) {
      if (event?.kind === 'exercise')
        for (const path of alive) pay(path, event.payoff(levelOf(path)));
      return;
    }
    const places = alive.map((path) =>
      paths.place(moment, paths.spots(path, moment), lives[path].state),
    );
    const values = networkAt(network, places);
    const goesOn = (path: number, { price, exercise }: NetworkValue): boolean => {
      if (event?.kind === 'exercise') return !exercise || pay(path, event.payoff(levelOf(path)));
      if (!event?.issuerMayCall) return true;
      return (
        price * model.discount(time) <= notional * model.discount(event.paidAt) || pay(path, 1)
      );
    };
    alive = alive.filter((path, k) => {
      if (!goesOn(path, values[k])) return false;
      const { delta } = values[k];
      if (step !== undefined)
        lives[path].legs.push({ place: places[k], delta, gains: delta.map(() => 0) });
      return true;
    });
  });
  return lives;
}

/** The legs of a hedge that is set so often, each with the gains of the steps that it spans. */
function legsAt({ legs }: Life, rebalances: number): Leg[] {
  const span = HEDGE_STEPS / rebalances;
  return range(Math.ceil(legs.length / span)).map((k) => {
    const spanned = legs.slice(k * span, (k + 1) * span);
    const gains = spanned[0].gains.map((_, i) => sum(spanned.map((leg) => leg.gains[i])));
    return { ...spanned[0], gains };
  });
}

function hedged(lives: Life[], rebalances: number, deltaOf: (leg: Leg) => number[]): number {
  return deviation(
    lives.map(
      (life) =>
        life.paid - sum(legsAt(life, rebalances).map((leg) => dot(deltaOf(leg), leg.gains))),
    ),
  );
}

const byNetwork = ({ delta }: Leg): number[] => delta;

interface Followed {
  rebalances: number;
  lives: Life[];
  values: Map<Place, ReferenceValue>;
}

/**
 * First the fewest paths, ever more often, and then more paths. So a stop by the clock leaves a
 * whole test. A path on which the reference has a gap is left out.
 */
async function follow(lives: Life[], reference: Reference, budget: Budget): Promise<Followed> {
  const values: Followed['values'] = new Map();
  async function through(own: Life[], rebalances: number): Promise<Life[]> {
    const whole: Life[] = [];
    for (const life of own) {
      if (budget.isOverdue()) break;
      const places = legsAt(life, rebalances).map(({ place }) => place);
      for (const place of places.filter((it) => !values.has(it))) {
        const value = await reference.at(place, values.size + 1);
        if (value && !value.delta.includes(null)) values.set(place, value);
      }
      if (places.every((place) => values.has(place))) whole.push(life);
    }
    return whole;
  }
  const affordable = (rebalances: number): number => {
    const legs = mean(
      lives.map((life) => Math.ceil((life.legs.length * rebalances) / HEDGE_STEPS)),
    );
    return budget.seconds / (legs * reference.seconds);
  };
  let followed: Followed = { rebalances: 0, lives: [], values };
  for (const rebalances of REBALANCES.filter((it) => affordable(it) >= LEAST_PATHS)) {
    const whole = await through(lives.slice(0, LEAST_PATHS), rebalances);
    if (whole.length < LEAST_PATHS / 2) return followed;
    followed = { rebalances, lives: whole, values };
  }
  if (followed.rebalances === 0) return followed;
  const more = lives.slice(LEAST_PATHS, affordable(followed.rebalances));
  return { ...followed, lives: [...followed.lives, ...(await through(more, followed.rebalances))] };
}

/** The reference's spread over the network's, on the paths that both have. */
function ratioOf({ lives, values }: Followed, rebalances: number): number {
  const spread = hedged(lives, rebalances, ({ place }) => values.get(place)!.delta.map(Number));
  // A sampled Δ adds its own noise to the profit, and says how much.
  const noiseOf = ({ place, gains }: Leg): number =>
    sum(gains.map((gain, i) => (gain * (values.get(place)!.deltaStderr?.[i] ?? 0)) ** 2));
  const noise = mean(lives.map((life) => sum(legsAt(life, rebalances).map(noiseOf))));
  const own = hedged(lives, rebalances, byNetwork);
  return own > 0 ? Math.sqrt(Math.max(spread ** 2 - noise, 0)) / own : 1;
}

/** `seconds` are by the references' own estimates. The clock only stops a plan that runs far over. */
export interface Budget {
  seconds: number;
  isOverdue(): boolean;
}

export async function hedgeTest(
  network: StoredNetwork,
  paths: SamplePaths,
  reference: Reference | undefined,
  budget: Budget,
): Promise<HedgeTest> {
  const lives = livesOf(network, paths);
  const tried = reference && (await follow(lives, reference, budget));
  const followed = tried?.rebalances ? tried : undefined;
  const frequencies = REBALANCES.map((rebalances): HedgeSpread => {
    const spread = hedged(lives, rebalances, byNetwork);
    const isFollowed = followed && rebalances <= followed.rebalances;
    return {
      rebalances,
      deviation: spread,
      reference: isFollowed ? spread * ratioOf(followed, rebalances) : null,
    };
  });
  return {
    ...(frequencies.findLast((it) => it.reference !== null) ?? frequencies[frequencies.length - 1]),
    unhedged: deviation(lives.map(({ paid }) => paid)),
    paths: paths.count,
    referencePaths: followed?.lives.length ?? 0,
    referenceMethod: followed ? reference!.method : null,
    frequencies,
  };
}
