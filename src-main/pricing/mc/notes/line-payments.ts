import { ANNUITY, CALLS, LOSS, type Outcome } from '../../paths/outcomes.ts';
import type { PathGreeks } from '../../paths/path-greeks.ts';
import { Edges, HIGH_END, LOW_END } from './edges.ts';
import type { Crossing, Line } from './line.ts';
import type { NoteSteps, Step } from './steps.ts';

const MOST_BARRIERS = 4;

/**
 * A note's payments, averaged exactly over a line of paths. Each barrier cuts the line, and the
 * note settles on every interval between the cuts. The average is continuous in the drawn path, so
 * its slopes hold the jumps that a single path's slopes miss.
 */
export class LinePayments {
  private readonly note: NoteSteps;
  private readonly line: Line;
  private readonly greeks: PathGreeks;
  /** Where the outlook's entries start in a sample. */
  private readonly outlook: number;
  private readonly edges: Edges;
  /** Where the level rises through each barrier, and then, from the end, where it falls back. */
  private readonly cuts: Crossing[];
  /** The intervals on which the note is alive, rising, as triples: two edges and a state. */
  private alive: Int32Array;
  private spare: Int32Array;
  private aliveLength = 0;
  /** Neighbouring intervals that pay one multiple of the level, and are integrated together. */
  private readonly sloped = { from: 0, to: 0, slope: 0 };
  private paid = 0;

  constructor(note: NoteSteps, line: Line, greeks: PathGreeks, outlook: number) {
    const capacity = 2 + 2 * MOST_BARRIERS * note.steps.length;
    this.note = note;
    this.line = line;
    this.greeks = greeks;
    this.outlook = outlook;
    this.edges = new Edges(capacity);
    this.cuts = Array.from({ length: 2 * MOST_BARRIERS }, () => ({ z: NaN, date: 0, asset: 0 }));
    this.alive = new Int32Array(3 * capacity);
    this.spare = new Int32Array(3 * capacity);
  }

  /** Fills `out` for the line through the source's last path. */
  evaluate(out: Float64Array): void {
    const { steps } = this.note;
    this.line.place();
    for (let k = this.outlook; k < out.length; k++) out[k] = 0;
    this.alive[0] = LOW_END;
    this.alive[1] = HIGH_END;
    this.alive[2] = 0;
    this.aliveLength = 3;
    let price = 0;
    let duration = 0;
    for (let k = 0; k < steps.length && this.aliveLength > 0; k++) {
      this.paid = 0;
      this.settle(steps[k], this.findCuts(steps[k]), out);
      if (this.sloped.slope !== 0) this.paySloped(steps[k]);
      price += this.paid;
      duration += this.paid * steps[k].event.time;
    }
    this.edges.flush(this.line, this.greeks);
    this.greeks.finish(price, duration, out);
  }

  /** Returns how many barriers the level reaches. Their stretches lie one inside another. */
  private findCuts(step: Step): number {
    const { cuts } = this;
    for (let barrier = 0; barrier < step.logBarriers.length; barrier++) {
      const low = cuts[barrier];
      const high = cuts[cuts.length - 1 - barrier];
      this.line.findSpan(step, barrier, low, high);
      if (low.z >= high.z) return barrier;
    }
    return step.logBarriers.length;
  }

  /** Goes up the line. The level climbs a zone at each of the first `reached` cuts, and then falls. */
  private settle(step: Step, reached: number, out: Float64Array): void {
    const { cuts, alive, spare: next, aliveLength, note, edges } = this;
    const { places } = edges;
    let length = 0, passed = 0, zone = 0, cut = cuts[0]; // prettier-ignore
    let cutZ = reached > 0 ? cut.z : Infinity;
    for (let k = 0; k < aliveLength; k += 3) {
      const to = alive[k + 1];
      for (let from = alive[k]; from !== to;) {
        while (cutZ <= places[from]) {
          zone += ++passed <= reached ? 1 : -1;
          cut = cuts[passed < reached ? passed : cuts.length - Math.max(zone, 1)];
          cutZ = zone > 0 ? cut.z : Infinity;
        }
        const end = cutZ < places[to] ? edges.add(cut) : to;
        const outcome = note.outcome(step, alive[k + 2], zone);
        if (outcome.pays) this.pay(step, outcome, from, end, out);
        // Neighbours in the same state become one interval.
        if (length > 0 && next[length - 2] === from && next[length - 1] === outcome.next) {
          next[length - 2] = end;
        } else if (outcome.next >= 0) {
          next[length++] = from;
          next[length++] = end;
          next[length++] = outcome.next;
        }
        from = end;
      }
    }
    this.alive = next;
    this.spare = alive;
    this.aliveLength = length;
  }

  private pay(step: Step, outcome: Outcome, from: number, to: number, out: Float64Array): void {
    const { sloped, outlook } = this;
    const { probabilities, jumps } = this.edges;
    const chance = probabilities[to] - probabilities[from];
    const cash = outcome.fixed * step.discount;
    this.paid += cash * chance;
    jumps[from] -= cash;
    jumps[to] += cash;
    out[outlook + ANNUITY] += outcome.coupons * step.discount * chance;
    if (outcome.isCalled) out[outlook + CALLS + step.observation] += chance;
    if (outcome.isLost) out[outlook + LOSS] += chance;
    if (outcome.slope === 0) return;
    if (sloped.slope !== outcome.slope || sloped.to !== from) {
      if (sloped.slope !== 0) this.paySloped(step);
      sloped.from = from;
      sloped.slope = outcome.slope;
    }
    sloped.to = to;
  }

  private paySloped({ lastDate: date, discount }: Step): void {
    const { line, sloped } = this;
    const { places, jumps } = this.edges;
    const { from, to } = sloped;
    const weight = sloped.slope * discount;
    this.paid += line.integrateWorst(date, places[from], places[to], weight, this.greeks);
    if (from !== LOW_END) jumps[from] -= weight * line.worstLevel(date, places[from]);
    jumps[to] += weight * line.worstLevel(date, places[to]);
    sloped.slope = 0;
  }
}
