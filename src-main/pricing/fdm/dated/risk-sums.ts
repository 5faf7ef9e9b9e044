// Risk is a sum over the contract's life, under the density of the contracts that are still alive.
// Between dates its terms are the value's derivatives, and on a date what a move of the fixing changes.
import type { Exercise } from '../../../../src-shared/finance/events.ts';
import { underlying, underlyingSlopes } from '../../../../src-shared/finance/payoff.ts';
import type { Greeks } from '../../../../src-shared/finance/results.ts';
import { range, scale, sum } from '../../../math/vectors.ts';
import type { ModelRisk, QuoteRisk } from '../../../models/model-risk.ts';
import { withLifetimeRisk } from '../../lifetime-risk.ts';
import { VolRisk } from '../../vol-risk.ts';
import { peaksOnTies } from './dated-coordinates.ts';
import type { DatedGrid, Fixing } from './dated-grid.ts';
import { DerivativeSums, integralVisits } from './derivative-sums.ts';
import { copyOf, type DateRules, type Layers } from './recursion.ts';
import type { Period } from './timetable.ts';

/** The move in a log by which a date is differentiated. It is far inside any cell. */
const NUDGE = 1e-8;
/** An exercised mass below this is the scheme's own echo. */
const LEAST_MASS = 1e-13;
/** As a share of the price. */
const LEAST_EXERCISED = 1e-3;

/** The price's derivatives in one date's fixing, as `ModelRisk` has them. */
interface DateRisk {
  time: number;
  paidAt: number;
  byLogDiscount: number;
  byLogScale: number[];
  byEscrow: number[];
}

export class RiskSums {
  /**
   * With no skew and no escrow, the means of the value and its slopes change only on dates. Their
   * steps from period to period are then the dates' own risk, even where a payoff has a kink on nodes.
   */
  readonly needsDates: boolean;
  private readonly grid: DatedGrid;
  private readonly derivatives: DerivativeSums;
  private readonly vols: VolRisk;
  private readonly dates: DateRisk[] = [];
  private readonly middle: Float64Array;
  private readonly toQuotes: (risk: ModelRisk) => QuoteRisk;
  /** The last period that `derivatives` has summed, and when the cash at its end is paid. */
  private open?: Period & { paidAt: number };

  constructor(grid: DatedGrid, toQuotes: (risk: ModelRisk) => QuoteRisk) {
    this.grid = grid;
    this.needsDates = grid.hasSkew || grid.problem.model.exDates.length > 0;
    this.derivatives = new DerivativeSums(grid);
    this.vols = new VolRisk(grid.problem.model);
    this.middle = grid.blank();
    this.toQuotes = toQuotes;
  }

  /** `density` and `values` are at one time, and stand for the whole period. */
  *addPeriod(
    period: Period,
    density: Float64Array,
    values: Float64Array,
    paidAt = period.to,
  ): Generator<number> {
    const { grid } = this;
    const key = this.needsDates ? 'piece' : 'to';
    if (!grid.problem.isPlain && period[key] !== this.open?.[key]) this.close();
    this.open = { ...period, paidAt };
    const vols = grid.hasSkew ? grid.equationDuring(period).vols : undefined;
    this.derivatives.add(period.to - period.from, density, values, vols);
    yield grid.nodes.size * integralVisits(grid.nodes.axes.length);
  }

  /** For a period of one step, across which the density has just gone. */
  *addStep(period: Period, atStart: Float64Array, atEnd: Float64Array): Generator<number> {
    const { middle } = this;
    for (let at = 0; at < middle.length; at++) middle[at] = (atStart[at] + atEnd[at]) / 2;
    yield* this.addPeriod(period, this.grid.forward.change, middle);
  }

  /** Moves the sums so far into the risk. */
  private close(): void {
    const { grid, open, derivatives, vols, dates } = this;
    if (!open) return;
    const { from, to, paidAt } = open;
    const totals = derivatives.totals();
    if (grid.hasSkew) derivatives.eachLevel((...sums) => vols.add((from + to) / 2, ...sums));
    else vols.addEverywhere((from + to) / 2, 1, totals);
    derivatives.clear();
    if (this.needsDates) return;
    const [value, ...slopes] = scale([totals.value, ...totals.first], 1 / (to - from));
    const earlier = dates.at(-1);
    if (earlier) {
      earlier.byLogDiscount -= value;
      slopes.forEach((slope, i) => (earlier.byLogScale[i] -= slope));
    }
    dates.push({
      time: to,
      paidAt,
      byLogDiscount: value,
      byLogScale: slopes,
      byEscrow: scale(slopes, 0),
    });
  }

  /** `before` is what the date's rule makes of `after`, and `densities` are those that reach it. */
  *addDate(
    rules: DateRules,
    date: number,
    densities: Layers,
    before: Layers,
    after: Layers,
  ): Generator<number> {
    const { volumes } = this.grid;
    const { time, paidAt } = rules.events[date];
    const fixing = this.grid.fixingOn({ time, paidAt });
    function* slope(change: Partial<Fixing>): Generator<number, number> {
      const moved = copyOf(after);
      yield* rules.back(date, { ...fixing, ...change }, moved);
      const changes = densities.map((density, s) => meanGap(density, volumes, moved[s], before[s]));
      return sum(changes) / NUDGE;
    }
    const { origins, escrows, discount } = fixing;
    const byLogDiscount = yield* slope({ discount: discount * (1 + NUDGE) });
    const [byLogScale, byEscrow] = [origins.map(() => 0), origins.map(() => 0)];
    for (const [i, escrow] of escrows.entries()) {
      byLogScale[i] = yield* slope({ origins: origins.with(i, origins[i] + NUDGE) });
      if (escrow === 0) continue;
      const level = Math.exp(origins[i]);
      byEscrow[i] = (yield* slope({ escrows: escrows.with(i, escrow + NUDGE * level) })) / level;
    }
    this.dates.push({ time, paidAt, byLogDiscount, byLogScale, byEscrow });
  }

  /** `density` is that of the options which take their payoff. */
  addExercise(event: Exercise, density: Float64Array): void {
    const { factors, volumes, problem } = this.grid;
    const { origins, escrows, discount } = this.grid.fixingOn(event);
    const scales = origins.map(Math.exp);
    const [spots, slopes, byLogScale, byEscrow] = range(4).map(
      () => new Float64Array(scales.length),
    );
    const sign = 'right' in problem.option && problem.option.right === 'put' ? -1 : 1;
    let byLogDiscount = 0;
    for (let at = 0; at < density.length; at++) {
      const mass = discount * density[at] * volumes[at];
      if (Math.abs(mass) < LEAST_MASS) continue;
      for (let i = 0; i < spots.length; i++) spots[i] = escrows[i] + scales[i] * factors[i][at];
      const level = underlying(problem.option, spots);
      const payoff = event.payoff(level);
      if (payoff === 0) continue;
      byLogDiscount += mass * payoff;
      underlyingSlopes(problem.option, spots, level, slopes);
      for (let i = 0; i < spots.length; i++) {
        const byLevel = (sign * mass * slopes[i]) / spots[i];
        byEscrow[i] += byLevel;
        byLogScale[i] += byLevel * scales[i] * factors[i][at];
      }
    }
    this.dates.push({
      ...event,
      byLogDiscount,
      byLogScale: [...byLogScale],
      byEscrow: [...byEscrow],
    });
  }

  /**
   * Exercise on a tie gives each node's slope to one asset, though both have a part in it. The sums'
   * Δ then misses the grid's, and the gap goes back on the dates by what is exercised on each.
   */
  private shareTies({ price, delta }: Greeks, summed: QuoteRisk): void {
    const early = this.dates.slice(0, -1);
    const exercised = sum(early.map(({ byLogDiscount }) => byLogDiscount));
    if (!(exercised > LEAST_EXERCISED * price)) return;
    this.grid.problem.model.assets.forEach(({ scale }, i) => {
      const gap = (delta[i]! - summed.delta[i]!) * scale(0);
      for (const date of early) date.byLogScale[i] += (gap * date.byLogDiscount) / exercised;
    });
  }

  /** Adds every risk measure, once the density has gone through the whole life. */
  addedTo(greeks: Greeks): Greeks {
    const { like, isPlain } = this.grid.problem;
    if (isPlain) return withLifetimeRisk(like, greeks, this.derivatives.totals());
    this.close();
    const each = <Key extends keyof DateRisk>(key: Key): DateRisk[Key][] =>
      this.dates.map((date) => date[key]);
    const quoteRisk = (): QuoteRisk =>
      this.toQuotes({
        times: each('time'),
        paidAt: each('paidAt'),
        byLogDiscount: each('byLogDiscount'),
        byLogScale: each('byLogScale'),
        byEscrow: each('byEscrow'),
        byVol: this.vols.byVol,
      });
    if (this.needsDates && peaksOnTies(like)) this.shareTies(greeks, quoteRisk());
    const { delta, stickyStrikeDelta, ...risk } = quoteRisk();
    return {
      ...greeks,
      ...risk,
      // The grid's own Δ is the closer, so the sums give only what the refit adds to it.
      stickyStrikeDelta: greeks.delta.map((own, i) => own! + (stickyStrikeDelta[i]! - delta[i]!)),
      correlationRisk: this.vols.correlationRisk,
    };
  }
}

function meanGap(
  density: Float64Array,
  volumes: Float64Array,
  values: Float64Array,
  others: Float64Array,
): number {
  let total = 0;
  for (let at = 0; at < volumes.length; at++) {
    total += density[at] * volumes[at] * (values[at] - others[at]);
  }
  return total;
}
