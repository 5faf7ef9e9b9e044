import { noteEvents, stateToday, type Observation } from '../../../../src-shared/finance/events.ts';
import type { FlatMarket } from '../../../../src-shared/finance/market.ts';
import type { Note, NoteState, FlatProblem } from '../../../../src-shared/finance/problem.ts';
import { logDrifts } from '../../paths/path-source.ts';

/** A barrier this many deviations away is crossed once in 10¹² paths. */
const OUT_OF_REACH = 7;

/** A `Settlement` for all levels between two barriers. The cash is `fixed` + `slope` × level. */
export interface Outcome {
  pays: boolean;
  fixed: number;
  slope: number;
  coupons: number;
  /** The state in which the note goes on, or −1 when it ends. */
  next: number;
  isCalled: boolean;
  isLost: boolean;
}

/** An observation, or all the daily watches between two, which act on their lowest level. */
export interface Step {
  event: Observation;
  /** Its dates among the simulated times, the last included. */
  firstDate: number;
  lastDate: number;
  /** Which observation it is, or −1. */
  observation: number;
  discount: number;
  logBarriers: number[];
  /** At [state × zones + zone], where the zone is the number of barriers at or below the level. */
  outcomes: (Outcome | undefined)[];
}

/** For each asset, how many deviations its median lies above a barrier on an event's date. */
function distances(market: FlatMarket, time: number, barrier: number): number[] {
  return logDrifts(market).map(
    (drift, i) =>
      (Math.log(market.spots[i] / barrier) + drift * time) / (market.vols[i] * Math.sqrt(time)),
  );
}

/** A note's events as tables, which are filled from their `settle` as states turn up. */
export class NoteSteps {
  readonly times: number[];
  readonly steps: Step[] = [];
  /** The first date on which the side of a barrier is in doubt, or else the maturity. */
  readonly scoreDate: number;
  /** State 0 is today's. */
  private readonly states: NoteState[];

  constructor({ market, option }: FlatProblem<Note>) {
    const nearest = ({ time, barriers }: Observation): number[] =>
      barriers.map((barrier) => Math.min(...distances(market, time, barrier)));
    // The par coupon needs the coupon barrier, which the events of a zero coupon leave out.
    const withCoupon = noteEvents({ ...option, coupon: 1 });
    const events = noteEvents(option)
      .map((event, k) => ({ ...event, barriers: withCoupon[k].barriers }))
      .filter((event) => event.kind === 'observation' || !(nearest(event)[0] > OUT_OF_REACH));
    const inDoubt = events.findIndex((it) => nearest(it).some((d) => Math.abs(d) <= OUT_OF_REACH));
    this.times = events.map(({ time }) => time);
    this.scoreDate = inDoubt < 0 ? events.length - 1 : inDoubt;
    this.states = [stateToday(option)];
    let observations = 0;
    events.forEach((event, date) => {
      const last = this.steps.at(-1);
      if (event.kind === 'daily knock-in' && last?.event.kind === event.kind) last.lastDate = date;
      else
        this.steps.push({
          event,
          firstDate: date,
          lastDate: date,
          observation: event.kind === 'observation' ? observations++ : -1,
          discount: Math.exp(-market.rate * event.time),
          logBarriers: event.barriers.map(Math.log),
          outcomes: [],
        });
    });
  }

  outcome(step: Step, state: number, zone: number): Outcome {
    const at = state * (step.logBarriers.length + 1) + zone;
    const known = at < step.outcomes.length ? step.outcomes[at] : undefined;
    return known ?? this.tabulate(step, state, zone, at);
  }

  private tabulate(step: Step, state: number, zone: number, at: number): Outcome {
    while (step.outcomes.length <= at) step.outcomes.push(undefined);
    return (step.outcomes[at] = this.settle(step.event, state, zone));
  }

  private settle(event: Observation, state: number, zone: number): Outcome {
    const level = zone === 0 ? 0 : event.barriers[zone - 1];
    const { cash, slope, coupons, next } = event.settle(level, this.states[state]);
    return {
      pays: cash !== 0 || slope !== 0 || coupons > 0,
      fixed: cash - slope * level,
      slope,
      coupons,
      next: typeof next === 'string' ? -1 : this.numberOf(next),
      isCalled: next === 'called',
      isLost: next === 'lost',
    };
  }

  private numberOf(state: NoteState): number {
    const known = this.states.findIndex(
      (it) => it.missedCoupons === state.missedCoupons && it.knockedIn === state.knockedIn,
    );
    return known >= 0 ? known : this.states.push(state) - 1;
  }
}
