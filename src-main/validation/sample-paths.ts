// The paths on which a network is checked, and what its contract does along them.
import type { Place } from '../../src-shared/api/network-check.ts';
import { exerciseEvents } from '../../src-shared/finance/products/option.ts';
import type { ProductEvent } from '../../src-shared/finance/events.ts';
import { problemOf, type StoredNetwork } from '../../src-shared/finance/network.ts';
import type { BatchQuote } from '../../src-shared/finance/network.ts';
import { underlying } from '../../src-shared/finance/payoff.ts';
import type { NoteState, Problem } from '../../src-shared/finance/problem.ts';
import { eventsOf, stateToday, isNote } from '../../src-shared/finance/products.ts';
import { performances } from '../../src-shared/finance/unit-problem.ts';
import { groupBy } from '../../src-shared/group-by.ts';
import { range } from '../math/vectors.ts';
import { modelOf, type Model } from '../models/model.ts';
import { ModelPaths } from '../pricing/paths/model-paths.ts';
import { quoteBatch } from '../pricing/sdbs/pricer.ts';

/** A step this near one of the contract's dates, as a share of the maturity, is on it. */
const NEAR = 1e-6;

export interface Moment {
  time: number;
  /** Which of the even steps it is, from 0 for today. A date between two steps has none. */
  step?: number;
  event?: ProductEvent;
}

/** Even steps up to the maturity, and the contract's dates. An American option has each step as one. */
function momentsOf({ option }: Problem, steps: number): Moment[] {
  const even = range(steps + 1).map((step) => ({ step, time: (option.maturity * step) / steps }));
  const isAmerican = !isNote(option) && option.exercise === 'american';
  const events = isAmerican
    ? exerciseEvents(
        option,
        even.slice(1).map(({ time }) => time),
      )
    : eventsOf(option);
  const moments: Moment[] = even;
  for (const event of events) {
    const place = (event.time / option.maturity) * steps;
    const step = Math.round(place);
    if (step > 0 && Math.abs(place - step) < NEAR * steps) {
      moments[step] = { step, time: event.time, event };
    } else moments.push({ time: event.time, event });
  }
  return moments.sort((a, b) => a.time - b.time);
}

/** Risk-neutral paths of a network's own model. */
export class SamplePaths {
  readonly problem: Problem;
  readonly model: Model;
  readonly moments: Moment[];
  readonly count: number;
  private readonly blocks: Float32Array[];
  private readonly blockPaths: number;

  constructor(network: StoredNetwork, steps: number, count: number, seed: number) {
    this.problem = problemOf(network);
    const { market, option } = this.problem;
    this.model = modelOf(market, option.maturity, network.model?.localVols);
    this.moments = momentsOf(this.problem, steps);
    this.count = count;
    const times = this.moments.slice(1).map(({ time }) => time);
    const source = new ModelPaths(this.model, times, { mostPaths: count });
    this.blockPaths = source.paths;
    this.blocks = range(Math.ceil(count / source.paths)).map((block) =>
      source.levels(seed, 0, block * source.paths).slice(),
    );
  }

  spots(path: number, moment: number): number[] {
    const { spots } = this.problem.market;
    if (moment === 0) return spots;
    const block = this.blocks[Math.floor(path / this.blockPaths)];
    const first = (moment - 1) * spots.length;
    return spots.map((_, i) => block[(first + i) * this.blockPaths + (path % this.blockPaths)]);
  }

  /** The one level that the contract pays on. */
  level(spots: number[]): number {
    const { option } = this.problem;
    return underlying(option, performances(option, spots));
  }

  place(moment: number, spots: number[], state: NoteState): Place {
    const { missedCoupons, knockedIn } = stateToday(this.problem.option);
    const isAsToday = state.missedCoupons === missedCoupons && state.knockedIn === knockedIn;
    return { time: this.moments[moment].time, spots, ...(!isAsToday && { state }) };
  }
}

export interface NetworkValue {
  price: number;
  delta: number[];
  gamma?: number[];
  exercise: boolean;
}

/** A batch has one state, so the places of each state go together. */
export function networkAt(
  network: StoredNetwork,
  places: Place[],
  allGreeks = false,
): NetworkValue[] {
  const values = new Array<NetworkValue>(places.length);
  const stateOf = (p: number): string => Object.values(places[p].state ?? {}).join();
  for (const own of groupBy(places.keys(), stateOf).values()) {
    const batch: BatchQuote = quoteBatch(network, {
      spots: own.map((p) => places[p].spots),
      times: own.map((p) => places[p].time),
      state: places[own[0]].state,
      allGreeks,
    });
    own.forEach((p, k) => {
      values[p] = {
        price: batch.price[k],
        delta: batch.delta[k],
        gamma: batch.gamma?.[k],
        exercise: batch.exercise?.[k] ?? false,
      };
    });
  }
  return values;
}
