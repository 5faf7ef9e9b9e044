import type { Observation } from '../../../../src-shared/finance/events.ts';
import type { FlatMarket } from '../../../../src-shared/finance/market.ts';
import type { FlatProblem, Note } from '../../../../src-shared/finance/problem.ts';
import { Outcomes, tabulatedEvents, type Tabulated } from '../../paths/outcomes.ts';
import { logDrifts } from '../../paths/path-source.ts';

/** A barrier this many deviations away is crossed once in 10¹² paths. */
const OUT_OF_REACH = 7;

/** An observation, or all the daily watches between two, which act on their lowest level. */
export interface Step extends Tabulated {
  /** Its dates among the simulated times, the last included. */
  firstDate: number;
  lastDate: number;
  /** Which observation it is, or −1. */
  observation: number;
  discount: number;
  logBarriers: number[];
}

/** For each asset, how many deviations its median lies above a barrier on an event's date. */
function distances(market: FlatMarket, time: number, barrier: number): number[] {
  return logDrifts(market).map(
    (drift, i) =>
      (Math.log(market.spots[i] / barrier) + drift * time) / (market.vols[i] * Math.sqrt(time)),
  );
}

/** A note's events, without the daily watches that no path reaches. */
export class NoteSteps extends Outcomes {
  readonly times: number[];
  readonly steps: Step[] = [];
  /** The first date on which the side of a barrier is in doubt, or else the maturity. */
  readonly scoreDate: number;

  constructor({ market, option }: FlatProblem<Note>) {
    super(option);
    const nearest = ({ time, barriers }: Observation): number[] =>
      barriers.map((barrier) => Math.min(...distances(market, time, barrier)));
    const events = tabulatedEvents(option).filter(
      (event) => event.kind === 'observation' || !(nearest(event)[0] > OUT_OF_REACH),
    );
    const inDoubt = events.findIndex((it) => nearest(it).some((d) => Math.abs(d) <= OUT_OF_REACH));
    this.times = events.map(({ time }) => time);
    this.scoreDate = inDoubt < 0 ? events.length - 1 : inDoubt;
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
}
