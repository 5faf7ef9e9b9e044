// A trade's life along a path of the market: what is decided by each exposure time, and in what state it goes on.
import { SAME_TIME } from '../../../src-shared/finance/curves.ts';
import { averagingOf, type Averaging } from '../../../src-shared/finance/products/option.ts';
import { underlying } from '../../../src-shared/finance/payoff.ts';
import type { NoteState, Problem } from '../../../src-shared/finance/problem.ts';
import { stateToday, isNote } from '../../../src-shared/finance/products.ts';
import { modelOf, type Model } from '../../models/model.ts';
import { ruleFrom } from '../../pricing/lsm/model/rule.ts';
import { PathEngine } from '../../pricing/paths/engine.ts';
import { ModelPaths, type Levels } from '../../pricing/paths/model-paths.ts';
import { datesOf, type PathDates } from '../../pricing/paths/payments.ts';
import { CELLS, type StopRules } from '../common-paths.ts';

/** Paths of some assets that visit given times. Those less than half a day apart are one, unless a dividend parts them. */
export class Visits {
  readonly source: ModelPaths;
  readonly assets: number;
  private readonly times: number[] = [];

  constructor(market: Problem['market'], times: number[]) {
    const sorted = Float64Array.from(times).sort();
    const horizon = sorted[sorted.length - 1];
    const nearest = Math.min(0.5 / 365, horizon / 1000);
    const model = modelOf(market, horizon);
    for (const time of sorted) {
      const last = this.times.at(-1) ?? -1;
      const hasGoneEx = model.exDates.some((it) => it > last + SAME_TIME && it <= time + SAME_TIME);
      if (time > last + nearest || hasGoneEx) this.times.push(time);
    }
    this.assets = market.spots.length;
    this.source = new ModelPaths(model, this.times, { cells: CELLS });
  }

  /** Where a block holds the first asset's level at a time. */
  rowOf(time: number): number {
    return this.times.findLastIndex((own) => own <= time) * this.assets * this.source.paths;
  }
}

/** A trade that goes on: its unit problem, and how it reads the levels of a market. */
export interface Going {
  problem: Problem;
  /** Places among the assets of the paths. */
  assets: number[];
  /** Its fixings, or ones. */
  units: number[];
}

/** After `follow`, its arrays hold one path's story by exposure time. Amounts are in today's money. */
export class TradePaths {
  readonly model: Model;
  /** The payments that are decided by then and not yet made. One on the very day is not yet made. */
  readonly pending: Float64Array;
  /** The payments that are decided later. */
  readonly later: Float64Array;
  /** The trade lives on after the first so many times. */
  lives = 0;
  readonly states: NoteState[] = [];
  /** [time][asset]: the performances. */
  readonly spots: Float64Array[];
  /** The same for what the payoff will read if the spots then stand still. Only averaging makes them differ. */
  readonly levels: Float64Array[];

  private readonly going: Going;
  private readonly times: number[];
  private readonly dates: PathDates;
  private readonly discounts: number[];
  private readonly averaging?: Averaging;
  private readonly offsets: number[];
  private readonly dateRows: number[];
  private readonly timeRows: number[];
  private readonly now: Float64Array;
  private readonly sums: Float64Array;
  private readonly stops?: (date: number, now: number, state: NoteState) => boolean;

  constructor(going: Going, times: number[], visits: Visits, rules?: StopRules) {
    const { problem, assets } = (this.going = going);
    const { market, option } = problem;
    const row = (): Float64Array => new Float64Array(assets.length);
    this.times = times;
    this.model = modelOf(market, option.maturity);
    this.dates = datesOf(problem);
    this.discounts = this.dates.paidAt.map(this.model.discount);
    this.averaging =
      !isNote(option) && option.averaging ? averagingOf(option, assets.length) : undefined;
    this.offsets = assets.map((asset) => asset * visits.source.paths);
    this.dateRows = this.dates.times.map((time) => visits.rowOf(time));
    this.timeRows = times.map((time) => visits.rowOf(time));
    [this.pending, this.later] = [new Float64Array(times.length), new Float64Array(times.length)];
    [this.now, this.sums] = [row(), row()];
    this.spots = times.map(row);
    this.levels = this.averaging ? times.map(row) : this.spots;
    if (!rules) return;
    // The rule reads the first path of a block of its own engine.
    const engine = new PathEngine({ problem, cells: CELLS, mostPaths: 16 });
    const [rule, block] = [ruleFrom(rules, engine), engine.walk.job.levels];
    this.stops = (date, now, state) => {
      this.now.forEach((spot, i) => (block[(date * assets.length + i) * engine.paths] = spot));
      return rule(date, block, 0, now, state);
    };
  }

  follow(levels: Levels, path: number): void {
    const { times, dates, pending, later, averaging, sums } = this;
    pending.fill(0);
    later.fill(0);
    sums.fill(0);
    let state: NoteState | undefined = stateToday(this.going.problem.option);
    let time = 0;
    for (let date = 0; state; date++) {
      for (; time < times.length && times[time] < dates.times[date] - SAME_TIME; time++) {
        this.read(levels, this.timeRows[time] + path, this.spots[time]);
        this.states[time] = state;
        if (averaging)
          this.meansWith(this.spots[time], dates.times.length - date, this.levels[time]);
      }
      this.read(levels, this.dateRows[date] + path, this.now);
      const [cash, next] = this.settle(date, state);
      state = next;
      if (cash === 0) continue;
      for (let k = 0; k < time; k++) later[k] += cash;
      for (let k = time; k < times.length && times[k] <= dates.paidAt[date] + SAME_TIME; k++)
        pending[k] += cash;
    }
    this.lives = time;
  }

  private read(levels: Levels, at: number, out: Float64Array): void {
    const {
      offsets,
      going: { units },
    } = this;
    for (let i = 0; i < out.length; i++) out[i] = levels[at + offsets[i]] / units[i];
  }

  /** The means if these spots hold on the `left` dates that are not yet summed. */
  private meansWith(spots: Float64Array, left: number, out: Float64Array): void {
    const { known, weight, inLogs } = this.averaging!;
    for (let i = 0; i < out.length; i++) {
      const mean =
        known[i] + weight * (this.sums[i] + left * (inLogs ? Math.log(spots[i]) : spots[i]));
      out[i] = inLogs ? Math.exp(mean) : mean;
    }
  }

  /** What a date pays at the levels in `now`, and the state after it unless the trade ends. */
  private settle(date: number, state: NoteState): [number, NoteState | undefined] {
    const {
      now,
      sums,
      averaging,
      dates: { events },
    } = this;
    const [event, discount] = [events[date], this.discounts[date]];
    if (!event) {
      now.forEach((spot, i) => (sums[i] += averaging?.inLogs ? Math.log(spot) : spot));
      return [0, state];
    }
    if (averaging) this.meansWith(now, 1, now);
    const level = underlying(this.going.problem.option, now);
    if (event.kind === 'exercise') {
      const cash = discount * event.payoff(level);
      const ends = date === events.length - 1 || (cash > 0 && this.stops?.(date, cash, state));
      return ends ? [cash, undefined] : [0, state];
    }
    const { cash, next } = event.settle(level, state);
    if (typeof next === 'string') return [discount * cash, undefined];
    const isCalled = event.issuerMayCall && this.stops?.(date, discount, next);
    return isCalled ? [discount * (cash + 1), undefined] : [discount * cash, next];
  }
}
