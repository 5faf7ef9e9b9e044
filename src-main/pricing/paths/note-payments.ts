import type { Observation } from '../../../src-shared/finance/events.ts';
import type { Note } from '../../../src-shared/finance/problem.ts';
import { xAt, type Model } from '../../models/model.ts';
import type { Levels } from './model-paths.ts';
import { COUPONS, ENDING, FIXED, MOST_BARRIERS, NEXT, NoteTable, SLOPE } from './note-table.ts';
import { ANNUITY, CALLS } from './outcomes.ts';
import type { PathDates, Payments, Slopes, Span, StopRule } from './payments.ts';

/**
 * A jump at a barrier counts in the slopes of the paths within this many deviations of it, by the
 * shorter of the periods on either side. The kernel is of the fourth order (Gasser, Müller and
 * Mammitzsch 1985), so its bias is about a thousandth.
 */
const WIDTH = 0.7;
const kernel = (u: number): number => (15 / 32) * (3 + u * u * (7 * u * u - 10));

function widthsOf({ assets }: Model, times: number[], k: number, barriers: number[]): number[] {
  const time = times[k];
  const period = Math.min(time - (times[k - 1] ?? 0), (times[k + 1] ?? Infinity) - time);
  return barriers.map((level) => {
    const swings = assets
      .map(
        (asset) =>
          (level - asset.escrow(time)) *
          asset.diffusion.vol(time - period / 2, xAt(asset, time, level)),
      )
      .filter((swing) => swing > 1e-4);
    return WIDTH * Math.sqrt(period) * (swings.length > 0 ? Math.min(...swings) : 0);
  });
}

/** A block goes through a note's dates together, and a path leaves it when the note ends there. */
export class NotePayments implements Payments {
  readonly tallyLength: number;
  readonly paid: Float64Array;
  private readonly assets: number;
  private readonly table: NoteTable;
  private readonly discounts: Float64Array;
  /** [date]: the rule, where the issuer may call. */
  private readonly rules: (StopRule | undefined)[];
  /** The kernel's, in the places of the table's barriers. */
  private readonly widths: Float64Array;
  /** For each path on which the note goes on: its number, its state, and the date's level and outcome. */
  private readonly alive: Int32Array;
  private readonly states: Int32Array;
  private readonly worsts: Float64Array;
  private readonly outcomes: Int32Array;

  constructor(note: Note, model: Model, dates: PathDates, paths: number, rule?: StopRule) {
    const events = dates.events as Observation[];
    this.tallyLength = CALLS + note.observations.times.length;
    this.assets = model.assets.length;
    this.discounts = Float64Array.from(dates.paidAt, model.discount);
    this.table = new NoteTable(note, events, this.discounts);
    this.rules = events.map(({ issuerMayCall }) => (issuerMayCall ? rule : undefined));
    this.widths = new Float64Array(this.table.barriers.length);
    events.forEach(({ barriers }, k) =>
      this.widths.set(widthsOf(model, dates.times, k, barriers), MOST_BARRIERS * k),
    );
    [this.paid, this.worsts] = [0, 1].map(() => new Float64Array(paths));
    [this.alive, this.states, this.outcomes] = [0, 1, 2].map(() => new Int32Array(paths));
  }

  pay(levels: Levels, [from, to]: Span, tally: Float64Array): number {
    let total = 0;
    for (let date = 0, count = this.start(from, to); count > 0; date++) {
      total += this.observe(date, levels, count);
      this.count(count, tally);
      count = this.goOn(count);
      if (!this.rules[date]) continue;
      const called = count - (count = this.callBack(date, levels, count));
      tally[this.table.calls[date]] += called;
      total += called * this.discounts[date];
    }
    return total;
  }

  differentiate(levels: Levels, [from, to]: Span, { byLevel, paid }: Slopes): void {
    for (let date = 0, count = this.start(from, to); count > 0; date++) {
      paid[date] += this.observe(date, levels, count);
      this.addSlopes(date, levels, count, byLevel);
      count = this.goOn(count);
      if (this.rules[date])
        paid[date] += this.discounts[date] * (count - (count = this.callBack(date, levels, count)));
    }
  }

  private start(from: number, to: number): number {
    this.paid.fill(0);
    this.states.fill(0);
    for (let p = from; p < to; p++) this.alive[p - from] = p;
    return to - from;
  }

  /** Finds each living path's outcome, and returns what they are paid in all. */
  private observe(date: number, levels: Levels, count: number): number {
    const { alive, states, worsts, outcomes, paid, table } = this;
    const entries = table.outcomes;
    let total = 0;
    for (let a = 0; a < count; a++) {
      const level = (worsts[a] = this.worstOn(date, levels, alive[a]));
      const at = (outcomes[a] = table.outcomeAt(date, states[a], level));
      const cash = entries[at + FIXED] + entries[at + SLOPE] * level;
      paid[alive[a]] += cash;
      total += cash;
    }
    return total;
  }

  private count(count: number, tally: Float64Array): void {
    const [entries, outcomes] = [this.table.outcomes, this.outcomes];
    let annuity = 0;
    for (let a = 0; a < count; a++) {
      annuity += entries[outcomes[a] + COUPONS];
      const ending = entries[outcomes[a] + ENDING] | 0;
      tally[ending & ~(ending >> 31)] += +(ending >= 0);
    }
    tally[ANNUITY] += annuity;
  }

  /** Keeps the paths on which the note goes on, and returns how many they are. */
  private goOn(count: number): number {
    const { alive, states, outcomes } = this;
    const entries = this.table.outcomes;
    let kept = 0;
    for (let a = 0; a < count; a++) {
      const next = entries[outcomes[a] + NEXT] | 0;
      alive[kept] = alive[a];
      states[kept] = next;
      kept += 1 + (next >> 31);
    }
    return kept;
  }

  /** The same, after the issuer's choice. */
  private callBack(date: number, levels: Levels, count: number): number {
    const { alive, states } = this;
    let kept = 0;
    for (let a = 0; a < count; a++) {
      if (this.isCalledBack(date, levels, alive[a], states[a]))
        this.paid[alive[a]] += this.discounts[date];
      else {
        alive[kept] = alive[a];
        states[kept++] = states[a];
      }
    }
    return kept;
  }

  private addSlopes(date: number, levels: Levels, count: number, byLevel: Float32Array): void {
    const { assets, alive, states, worsts, outcomes, widths } = this;
    const { barriers, outcomes: entries } = this.table;
    const paths = this.paid.length;
    for (let a = 0; a < count; a++) {
      const level = worsts[a];
      let slope = entries[outcomes[a] + SLOPE];
      for (
        let b = MOST_BARRIERS * date;
        barriers[b] < Infinity && b < MOST_BARRIERS * (date + 1);
        b++
      ) {
        const gap = level - barriers[b];
        if (Math.abs(gap) < widths[b])
          slope +=
            (this.jumpAt(date, barriers[b], levels, alive[a], states[a]) *
              kernel(gap / widths[b])) /
            widths[b];
      }
      if (slope === 0) continue;
      const first = date * assets * paths + alive[a];
      let ties = 0;
      for (let i = 0; i < assets; i++) ties += +(levels[first + i * paths] === level);
      for (let i = 0; i < assets; i++)
        byLevel[first + i * paths] = (slope / ties) * +(levels[first + i * paths] === level);
    }
  }

  /** How much more a path is paid just above a barrier than just below. The two part until their states meet. */
  private jumpAt(
    date: number,
    barrier: number,
    levels: Levels,
    path: number,
    state: number,
  ): number {
    const { table } = this;
    const entries = table.outcomes;
    let [above, below, jump] = [state, state, 0];
    for (
      let level = barrier, under = barrier * (1 - 1e-12);
      ;
      under = level = this.worstOn(++date, levels, path)
    ) {
      if (above >= 0) {
        const at = table.outcomeAt(date, above, level);
        jump += entries[at + FIXED] + entries[at + SLOPE] * level;
        above = entries[at + NEXT] | 0;
        if (this.isCalledBack(date, levels, path, above))
          [above, jump] = [-1, jump + this.discounts[date]];
      }
      if (below >= 0) {
        const at = table.outcomeAt(date, below, under);
        jump -= entries[at + FIXED] + entries[at + SLOPE] * level;
        below = entries[at + NEXT] | 0;
        if (this.isCalledBack(date, levels, path, below))
          [below, jump] = [-1, jump - this.discounts[date]];
      }
      if (above === below) return jump;
    }
  }

  /** With no branch, as the processor cannot guess one. It is exact for single-precision levels. */
  private worstOn(date: number, levels: Levels, path: number): number {
    const paths = this.paid.length;
    let at = date * this.assets * paths + path;
    let worst = levels[at];
    for (let i = 1; i < this.assets; i++) {
      const level = levels[(at += paths)];
      worst = 0.5 * (worst + level - Math.abs(worst - level));
    }
    return worst;
  }

  private isCalledBack(date: number, levels: Levels, path: number, state: number): boolean {
    const rule = this.rules[date];
    return (
      !!rule &&
      state >= 0 &&
      rule(date, levels, path, this.discounts[date], this.table.states[state])
    );
  }
}
