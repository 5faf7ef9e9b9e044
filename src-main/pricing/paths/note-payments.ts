import type { Observation } from '../../../src-shared/finance/events.ts';
import type { Note } from '../../../src-shared/finance/problem.ts';
import type { Model } from '../../models/model.ts';
import { kernel, kernelWidths } from './barrier-kernel.ts';
import type { Levels } from './model-paths.ts';
import {
  CALLED,
  COUPONS,
  FIXED,
  LOST,
  MOST_BARRIERS,
  NEXT,
  NoteTable,
  SLOPE,
} from './note-table.ts';
import { ANNUITY, CALLS, LOSS } from './outcomes.ts';
import type { PathDates, Payments, Slopes, Span, StopRule } from './payments.ts';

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
  /** For each path on which the note goes on: its number, its state and its level. */
  private readonly alive: Int32Array;
  private readonly states: Int32Array;
  private readonly worsts: Float64Array;
  /** Places among those, of the paths near a barrier. */
  private readonly near: Int32Array;
  /** What the last date paid, over all the paths. */
  private cash = NaN;

  constructor(note: Note, model: Model, dates: PathDates, paths: number, rule?: StopRule) {
    const events = dates.events as Observation[];
    this.tallyLength = CALLS + note.observations.times.length;
    this.assets = model.assets.length;
    this.discounts = Float64Array.from(dates.paidAt, model.discount);
    this.table = new NoteTable(note, events, this.discounts);
    this.rules = events.map(({ issuerMayCall }) => (issuerMayCall ? rule : undefined));
    this.widths = new Float64Array(this.table.barriers.length);
    kernelWidths(model, events).forEach((widths, k) => this.widths.set(widths, MOST_BARRIERS * k));
    [this.paid, this.worsts] = [0, 1].map(() => new Float64Array(paths));
    [this.alive, this.states, this.near] = [0, 1, 2].map(() => new Int32Array(paths));
  }

  pay(levels: Levels, [from, to]: Span, tally: Float64Array): number {
    for (let date = 0, count = this.start(from, to); count > 0; date++) {
      count = this.settle(date, levels, count, tally);
      if (this.rules[date]) count = this.callBack(date, levels, count, tally);
    }
    return this.paid.reduce((total, cash) => total + cash);
  }

  differentiate(levels: Levels, [from, to]: Span, { byLevel, paid }: Slopes): void {
    const tally = new Float64Array(this.tallyLength);
    for (let date = 0, count = this.start(from, to); count > 0; date++) {
      this.addSlopes(date, levels, count, byLevel);
      count = this.settle(date, levels, count, tally);
      if (this.rules[date]) count = this.callBack(date, levels, count, tally);
      paid[date] += this.cash;
    }
  }

  private start(from: number, to: number): number {
    this.paid.fill(0);
    this.states.fill(0);
    for (let p = from; p < to; p++) this.alive[p - from] = p;
    return to - from;
  }

  /** Pays the living paths, keeps those on which the note goes on, and returns how many they are. */
  private settle(date: number, levels: Levels, count: number, tally: Float64Array): number {
    const { alive, states, paid, table } = this;
    const entries = table.outcomes;
    let kept = 0, total = 0, annuity = 0, calls = 0, losses = 0; // prettier-ignore
    for (let a = 0; a < count; a++) {
      const path = alive[a];
      const level = this.worstOn(date, levels, path);
      const at = table.outcomeAt(date, states[a], level);
      const cash = entries[at + FIXED] + entries[at + SLOPE] * level;
      const next = entries[at + NEXT] | 0;
      paid[path] += cash;
      total += cash;
      annuity += entries[at + COUPONS];
      calls += +(next === CALLED);
      losses += +(next === LOST);
      alive[kept] = path;
      states[kept] = next;
      kept += 1 + (next >> 31);
    }
    this.cash = total;
    tally[ANNUITY] += annuity;
    tally[LOSS] += losses;
    if (calls > 0) tally[table.calls[date]] += calls;
    return kept;
  }

  /** The same, for the issuer's choice. */
  private callBack(date: number, levels: Levels, count: number, tally: Float64Array): number {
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
    this.cash += (count - kept) * this.discounts[date];
    tally[this.table.calls[date]] += count - kept;
    return kept;
  }

  private addSlopes(date: number, levels: Levels, count: number, byLevel: Float32Array): void {
    const { alive, states, widths, table, near } = this;
    const { barriers, outcomes } = table;
    const levelOf = this.worsts;
    for (let a = 0; a < count; a++) levelOf[a] = this.worstOn(date, levels, alive[a]);
    for (
      let b = MOST_BARRIERS * date;
      b < MOST_BARRIERS * (date + 1) && barriers[b] < Infinity;
      b++
    ) {
      const [barrier, width] = [barriers[b], widths[b]];
      let found = 0;
      for (let a = 0; a < count; a++) {
        near[found] = a;
        found += +(Math.abs(levelOf[a] - barrier) < width);
      }
      for (let k = 0; k < found; k++) {
        const a = near[k];
        const jump = this.jumpAt(date, barrier, levels, alive[a], states[a]);
        const slope = (jump * kernel((levelOf[a] - barrier) / width)) / width;
        if (slope !== 0) this.share(slope, date, levels, a, byLevel);
      }
    }
    for (let a = 0; a < count && table.hasSlope[date]; a++) {
      const slope = outcomes[table.outcomeAt(date, states[a], levelOf[a]) + SLOPE];
      if (slope !== 0) this.share(slope, date, levels, a, byLevel);
    }
  }

  /** Gives a slope in a living path's level to its worst asset, or to all that tie. */
  private share(
    slope: number,
    date: number,
    levels: Levels,
    a: number,
    byLevel: Float32Array,
  ): void {
    const { assets } = this;
    const paths = this.paid.length;
    const level = this.worsts[a];
    const first = date * assets * paths + this.alive[a];
    let ties = 0;
    for (let i = 0; i < assets; i++) ties += +(levels[first + i * paths] === level);
    for (let i = 0; i < assets; i++)
      byLevel[first + i * paths] += (slope / ties) * +(levels[first + i * paths] === level);
  }

  /** How much more a path is paid just above a barrier than just below. The two part until their states meet. */
  private jumpAt(
    date: number,
    barrier: number,
    levels: Levels,
    path: number,
    state: number,
  ): number {
    const { table, rules, discounts } = this;
    const entries = table.outcomes;
    let above = state, below = state, jump = 0; // prettier-ignore
    for (
      let level = barrier, under = barrier * (1 - 1e-12);
      ;
      under = level = this.worstOn(++date, levels, path)
    ) {
      if (above >= 0) {
        const at = table.outcomeAt(date, above, level);
        jump += entries[at + FIXED] + entries[at + SLOPE] * level;
        above = entries[at + NEXT] | 0;
      }
      if (below >= 0) {
        const at = table.outcomeAt(date, below, under);
        jump -= entries[at + FIXED] + entries[at + SLOPE] * level;
        below = entries[at + NEXT] | 0;
      }
      if (rules[date] && above !== below) {
        if (above >= 0 && this.isCalledBack(date, levels, path, above))
          [above, jump] = [CALLED, jump + discounts[date]];
        if (below >= 0 && this.isCalledBack(date, levels, path, below))
          [below, jump] = [CALLED, jump - discounts[date]];
      }
      if (above === below || (above & below) < 0) return jump;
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
    return this.rules[date]!(date, levels, path, this.discounts[date], this.table.states[state]);
  }
}
