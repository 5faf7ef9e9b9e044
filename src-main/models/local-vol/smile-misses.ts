// How far one slice of a local vol misses the quotes of its expiry, and how that changes.
import { impliedDeviation, timeValue, timeValueByDeviation, timeValueByStrike } from '../black.ts';
import type { March } from './march.ts';
import type { Reading, StrikeGrid } from './strike-grid.ts';

/** A quote as an option on eˣ, whose forward is 1. */
export interface Quote {
  x: number;
  vol: number;
  /** Half of the bid-ask spread, in vol. 0 when none is known. */
  spread: number;
}

export interface Smile {
  expiry: number;
  quotes: Quote[];
}

/** Below this share of its quote, a price's log gives way to a line, which takes any sign. */
const LEAST_RATIO = 1e-3;
const NUDGE = 1e-6;

export class SmileMisses {
  /** In vol, to first order. The log of the price keeps that true far from the money. */
  readonly misses: Float64Array;
  /** [quote][coefficient] */
  readonly jacobian: Float64Array[];
  readonly march: March;
  private readonly smile: Smile;
  private readonly grid: StrikeGrid;
  private readonly readings: Reading[];
  private readonly targets: number[];
  /** The quoted price over its vega. */
  private readonly units: number[];
  /** Each miss's derivative in the model's price. */
  private readonly byPrice: Float64Array;

  constructor(smile: Smile, grid: StrikeGrid, march: March) {
    const { quotes, expiry } = smile;
    const root = Math.sqrt(expiry);
    [this.smile, this.grid, this.march] = [smile, grid, march];
    this.readings = quotes.map(({ x }) => grid.readingAt(x));
    this.targets = quotes.map(({ x, vol }) => timeValue(x, vol * root));
    this.units = quotes.map(
      ({ x, vol }, q) => this.targets[q] / (root * timeValueByDeviation(x, vol * root)),
    );
    this.misses = new Float64Array(quotes.length);
    this.byPrice = new Float64Array(quotes.length);
    this.jacobian = quotes.map(() => new Float64Array(march.columns - 1));
  }

  /** Reads the march's last run. */
  update(): void {
    this.readings.forEach((reading, q) => {
      const ratio = this.priceAt(reading) / this.targets[q];
      const held = Math.max(ratio, LEAST_RATIO);
      this.misses[q] = this.units[q] * (Math.log(held) + (ratio - held) / held);
      this.byPrice[q] = this.units[q] / (held * this.targets[q]);
      const row = this.jacobian[q];
      for (let k = 0; k < row.length; k++) row[k] = this.byPrice[q] * this.read(reading, 1 + k);
    });
  }

  /** The x of each quote whose price is so far above the model's that it has no slope to follow. */
  outOfReach(): number[] {
    return this.smile.quotes.flatMap(({ x }, q) =>
      this.priceAt(this.readings[q]) < LEAST_RATIO * this.targets[q] ? x : [],
    );
  }

  /** The model's implied vol at each quote. */
  fittedVols(): number[] {
    const root = Math.sqrt(this.smile.expiry);
    return this.smile.quotes.map(
      ({ x, vol }, q) =>
        impliedDeviation(x, this.priceAt(this.readings[q]), vol * root) / root || 0,
    );
  }

  /** A miss's derivative in its quote's x: the model's skew. */
  byStrike(q: number): number {
    const { x, vol } = this.smile.quotes[q];
    const away = x < 0 ? -NUDGE : NUDGE;
    const rise = this.priceAt(this.grid.readingAt(x + away)) - this.priceAt(this.readings[q]);
    const quoted = timeValueByStrike(x + away / 2, vol * Math.sqrt(this.smile.expiry));
    return (this.byPrice[q] * rise) / away - (this.units[q] * quoted) / this.targets[q];
  }

  /** Adds `weight` times a miss's derivative in the value at each node. */
  addByValues(q: number, weight: number, byValues: Float64Array): void {
    const { first, weights } = this.readings[q];
    weights.forEach((own, k) => (byValues[first + k] += weight * this.byPrice[q] * own));
  }

  private priceAt(reading: Reading): number {
    return reading.constant + this.read(reading, 0);
  }

  private read({ first, weights }: Reading, column: number): number {
    const { state, columns } = this.march;
    let total = 0;
    for (let k = 0; k < weights.length; k++)
      total += weights[k] * state[(first + k) * columns + column];
    return total;
  }
}
