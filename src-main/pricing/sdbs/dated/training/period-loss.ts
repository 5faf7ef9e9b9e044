// A period's loss is mean (Δ·R)² + mean (N − V)²: its Black-Scholes residual R over its length Δ,
// and its miss of the event's value V at its end. That is the variance which it leaves in a path.
import { deriveSeed } from '../../../../math/random.ts';
import type { Batch } from '../../../../network/engines/engine.ts';
import type { Evaluator } from '../../evaluation/evaluator.ts';
import type { PeriodJets } from '../forms/dated-form.ts';
import type { PeriodNetworks } from '../period-networks.ts';
import type { Period } from '../periods.ts';
import { PeriodPoints } from './period-points.ts';
import { batchFrame, POINTS_A_MARKET, trainingMarkets } from './training-markets.ts';

export const TERM_NAMES = ['Black-Scholes', 'Event'];
/** Making a point's inputs takes longer than training on it, so each batch is used this often. */
const USES = { flat: 3, model: 6 };
const MOST_KEPT = 256;
const MOST_KEPT_FLOATS = 2 ** 24;
/** Each period of a family draws this many markets afresh, at most. */
const MOST_MARKETS = 2048;

export interface LossSettings {
  batch: number;
  pdeWeight: number;
  terminalWeight: number;
}

/** The points inside the period, and those on its date. */
export type Batches = [Batch, Batch];

function newBatch(points: number, inputCount: number, channels: number): Batch {
  const inputs = new Float32Array(points * inputCount * channels);
  return {
    points,
    pathLength: 1,
    channels,
    terms: 1,
    inputs,
    rows: new Float32Array(points * (channels + 2)),
  };
}

/** One market's forms, ready for the points inside a period and for those on its date. */
interface InMarket {
  networks: PeriodNetworks;
  inside: PeriodJets;
  atEnd: PeriodJets;
}

/** The batches of one period's steps. A step's batches depend on its number alone. */
export class PeriodLoss {
  private readonly networks: PeriodNetworks;
  private readonly evaluator: Evaluator;
  private readonly period: Period;
  private readonly settings: LossSettings;
  private readonly sources: [PeriodPoints, PeriodPoints];
  private readonly markets: InMarket[];
  private readonly channels: number;
  private readonly points: Float64Array[];
  private readonly uses: number;
  private readonly slots: number;
  /** Which batch each slot holds. */
  private readonly held: number[] = [];
  private readonly kept: Batches[];

  /** `kept` is memory that one period's loss passes to the next. */
  constructor(
    networks: PeriodNetworks,
    evaluator: Evaluator,
    period: Period,
    settings: LossSettings & { steps: number; seed: number },
    kept: Batches[],
  ) {
    const source = (k: number): PeriodPoints =>
      new PeriodPoints(networks, period, deriveSeed(settings.seed, period.index, k));
    this.networks = networks;
    this.evaluator = evaluator;
    this.period = period;
    this.settings = settings;
    this.sources = [source(0), source(1)];
    const count = Math.min(
      MOST_MARKETS,
      Math.ceil((settings.steps * settings.batch) / POINTS_A_MARKET),
    );
    const markets = trainingMarkets(networks, count, deriveSeed(settings.seed, period.index, 2));
    this.markets = markets.map((one) => {
      const form = one.form(period.index);
      return {
        networks: one,
        inside: form.inFrame(batchFrame(one)),
        atEnd: form.inFrame(one.valueFrame),
      };
    });
    this.channels = batchFrame(networks).directions + 2;
    this.points = Array.from(
      { length: settings.batch },
      () => new Float64Array(networks.coordinates),
    );
    const floats = settings.batch * networks.forms.inputCount * (this.channels + 2);
    const fitting = Math.floor(MOST_KEPT_FLOATS / floats);
    this.uses = networks.model ? USES.model : USES.flat;
    this.slots = Math.max(2, Math.min(MOST_KEPT, fitting, Math.ceil(settings.steps / this.uses)));
    this.kept = kept;
  }

  /** The batches of the step before stay as they are. */
  batches(step: number): Batches {
    const { forms } = this.networks;
    const slot = step % this.slots;
    const uses = this.slots * this.settings.batch < 4096 ? 1 : this.uses;
    const number = Math.floor(step / (uses * this.slots)) * this.slots + slot;
    const batches = (this.kept[slot] ??= [
      newBatch(this.settings.batch, forms.inputCount, this.channels),
      newBatch(this.points.length, forms.inputCount, 2),
    ]);
    if (this.held[slot] === number) return batches;
    this.held[slot] = number;
    const { batch } = this.settings;
    const size = this.networks.ranges ? POINTS_A_MARKET : batch;
    for (const source of this.sources) source.seek(number * batch);
    for (let first = 0, turn = number * Math.ceil(batch / size); first < batch; first += size) {
      const market = this.markets[turn++ % this.markets.length];
      const end = Math.min(first + size, batch);
      for (const source of this.sources) source.follow(market.networks);
      this.fillInside(batches[0], market.inside, first, end);
      this.fillEnd(batches[1], market, first, end);
    }
    return batches;
  }

  private fillInside(batch: Batch, jets: PeriodJets, first: number, end: number): void {
    const { points, channels, inputs, rows } = batch;
    const { problem, forms } = this.networks;
    const { rate } = problem.market;
    const [source, x] = [this.sources[0], this.points[0]];
    const { base, envelope } = jets;
    const last = channels - 1;
    const length = this.period.end - this.period.start;
    const unit = (length * Math.sqrt(this.settings.pdeWeight / points)) / forms.unit;
    for (let p = first; p < end; p++) {
      source.inside(x);
      jets.visit(source.time, x, inputs, p * forms.inputCount * channels);
      const weight = unit * source.weight * jets.importance;
      // (G − r)(base + envelope·net), by the product rule.
      const row = p * (channels + 2);
      rows[row] = weight * (envelope[last] - rate * envelope[0]);
      for (let j = 1; j < last; j++) rows[row + j] = weight * envelope[j];
      rows[row + last] = weight * envelope[0];
      rows[row + channels] = weight * (base[last] - rate * base[0]);
    }
  }

  private fillEnd(batch: Batch, { networks, atEnd }: InMarket, first: number, end: number): void {
    const { points, inputs, rows } = batch;
    const { forms } = this.networks;
    const source = this.sources[1];
    const own = this.points.slice(first, end);
    const weights = own.map((x) => (source.atEnd(x), source.weight));
    const { before } = networks.settle(this.evaluator, this.period.index, own);
    const unit = Math.sqrt(this.settings.terminalWeight / points) / forms.unit;
    own.forEach((x, k) => {
      const p = first + k;
      atEnd.visit(this.period.end, x, inputs, p * forms.inputCount * 2);
      const weight = unit * weights[k] * atEnd.importance;
      rows[4 * p] = weight * atEnd.envelope[0];
      rows[4 * p + 2] = weight * (atEnd.base[0] - before[k]);
    });
  }
}
