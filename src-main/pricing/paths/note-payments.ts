import type { Observation } from '../../../src-shared/finance/events.ts';
import type { Note } from '../../../src-shared/finance/problem.ts';
import { xAt, type AssetModel, type Model } from '../../models/model.ts';
import { ANNUITY, CALLS, LOSS, Outcomes, type Tabulated } from './outcomes.ts';
import type { PathDates, Levels, Payments, StopRule, Slopes } from './payments.ts';

/**
 * A jump at a barrier counts in the slopes of the paths within this many deviations of it, by the
 * shorter of the periods on either side. The kernel is of the fourth order (Gasser, Müller and
 * Mammitzsch 1985), so its bias is about a thousandth.
 */
const WIDTH = 0.7;
const kernel = (u: number): number => (15 / 32) * (3 + u * u * (7 * u * u - 10));

interface NoteDate extends Tabulated {
  discount: number;
  /** Which observation it is, or −1. */
  observation: number;
  /** The kernel's, by barrier, in the level. */
  widths: number[];
}

export class NotePayments extends Outcomes implements Payments {
  readonly tallyLength: number;
  paidSoFar = 0;
  private readonly dates: NoteDate[];
  private readonly assets: number;
  private readonly paths: number;
  private readonly rule?: StopRule;
  /** Takes the tallies of paths that are followed only to size a jump. */
  private readonly unused: Float64Array;

  constructor(
    note: Note,
    model: Model,
    { times, events }: PathDates,
    paths: number,
    rule?: StopRule,
  ) {
    super(note);
    let observations = 0;
    this.dates = (events as Observation[]).map((event, k) => {
      const { time, barriers } = event;
      const period = Math.min(time - (times[k - 1] ?? 0), (times[k + 1] ?? Infinity) - time);
      const swingAt = (level: number, asset: AssetModel): number =>
        (level - asset.escrow(time)) *
        asset.diffusion.vol(time - period / 2, xAt(asset, time, level));
      const widthAt = (level: number): number => {
        const swings = model.assets.map((asset) => swingAt(level, asset)).filter((it) => it > 1e-4);
        return WIDTH * Math.sqrt(period) * (swings.length > 0 ? Math.min(...swings) : 0);
      };
      const observation = event.kind === 'observation' ? observations++ : -1;
      return {
        event,
        outcomes: [],
        observation,
        discount: model.discount(event.paidAt),
        widths: barriers.map(widthAt),
      };
    });
    this.tallyLength = CALLS + observations;
    this.assets = model.assets.length;
    this.paths = paths;
    this.rule = rule;
    this.unused = new Float64Array(this.tallyLength);
  }

  pay(levels: Levels, path: number, tally: Float64Array): number {
    return this.follow(levels, path, 0, 0, -1, tally);
  }

  differentiate(levels: Levels, path: number, { byLevel, paid }: Slopes): void {
    const { dates, assets, paths, unused } = this;
    for (let k = 0, state = 0; state >= 0; k++) {
      const date = dates[k];
      const { barriers } = date.event;
      const level = this.worstOn(k, levels, path);
      const outcome = this.outcome(date, state, zoneOf(barriers, level));
      let slope = date.discount * outcome.slope;
      for (let b = 0; b < barriers.length; b++) {
        const distance = (level - barriers[b]) / date.widths[b];
        if (!(Math.abs(distance) < 1)) continue;
        // Both sides are paid as on the barrier itself, so that a mere kink adds nothing.
        const slopes = this.outcome(date, state, b + 1).slope - this.outcome(date, state, b).slope;
        const jump =
          this.follow(levels, path, k, state, b + 1, unused) -
          this.follow(levels, path, k, state, b, unused) +
          date.discount * slopes * (barriers[b] - level);
        slope += (jump * kernel(distance)) / date.widths[b];
      }
      if (slope !== 0) {
        const first = k * assets * paths + path;
        let ties = 0;
        for (let i = 0; i < assets; i++) ties += +(levels[first + i * paths] === level);
        for (let i = 0; i < assets; i++) {
          if (levels[first + i * paths] === level) byLevel[first + i * paths] += slope / ties;
        }
      }
      const isCalled = this.issuerCalls(k, levels, path, outcome.next);
      paid[k] += date.discount * (outcome.fixed + outcome.slope * level + +isCalled);
      state = isCalled ? -1 : outcome.next;
    }
  }

  private worstOn(date: number, levels: Levels, path: number): number {
    const { assets, paths } = this;
    let at = date * assets * paths + path;
    let worst = levels[at];
    for (let i = 1; i < assets; i++) worst = Math.min(worst, levels[(at += paths)]);
    return worst;
  }

  /** The payments from a date on. With a `zone`, the level counts as in it on that date. */
  private follow(
    levels: Levels,
    path: number,
    from: number,
    state: number,
    zone: number,
    tally: Float64Array,
  ): number {
    for (let k = from, total = 0; ; k++) {
      const date = this.dates[k];
      const level = this.worstOn(k, levels, path);
      const outcome = this.outcome(
        date,
        state,
        k === from && zone >= 0 ? zone : zoneOf(date.event.barriers, level),
      );
      this.paidSoFar = total += date.discount * (outcome.fixed + outcome.slope * level);
      const isCalled = this.issuerCalls(k, levels, path, outcome.next);
      tally[ANNUITY] += date.discount * outcome.coupons;
      state = outcome.next;
      if (state >= 0 && !isCalled) continue;
      if (outcome.isLost) tally[LOSS]++;
      if (outcome.isCalled || isCalled) tally[CALLS + date.observation]++;
      return total + date.discount * +isCalled;
    }
  }

  private issuerCalls(k: number, levels: Levels, path: number, state: number): boolean {
    const { event, discount } = this.dates[k];
    return (
      event.issuerMayCall &&
      state >= 0 &&
      !!this.rule?.(k, levels, path, discount, this.states[state])
    );
  }
}

function zoneOf(barriers: number[], level: number): number {
  let zone = 0;
  for (let b = 0; b < barriers.length; b++) zone += +(level >= barriers[b]);
  return zone;
}
