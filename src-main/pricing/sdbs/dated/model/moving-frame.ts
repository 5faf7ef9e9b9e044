// The forms are written for a flat market's log-spots y. Within a period, any model has such a y:
// the log of the level that x gives on the period's date, less the stand-in's carry until then.
// Itô's formula gives its loadings and drift at each point, and the forms' jets follow from those.
import { fastExp } from '../../../../math/fast-exp.ts';
import { UNSET } from '../../../../math/unset.ts';
import { growthToday, type AssetModel } from '../../../../models/model.ts';
import { chain, type Frame, type Jet } from '../../../../network/jets.ts';
import { STATE_COORDINATES } from '../../forms/form.ts';
import type { Period } from '../periods.ts';
import type { Horizon, MeanVol } from './mean-vols.ts';
import type { LevelsOnDate, NetworkModel } from './network-model.ts';

/** What a point's numbers are: the model's x, or ln(S / today's S) as a quote gives them. */
export type Coordinates = 'model' | 'spots';

/** The frame of y at the last point, and the jets of the vols there. */
export class MovingFrame implements Frame {
  readonly directions: number;
  readonly loadings: Float64Array;
  readonly drift: Float64Array;
  readonly clock: 0 | 1;
  /** With a note's state after it. */
  readonly y: Float64Array;
  private readonly outer: Frame;
  private readonly model: NetworkModel;
  private readonly period: Period;
  private readonly inSpots: boolean;
  /** Set when each point takes its own vols. */
  private readonly diffusing?: AssetModel[];
  private readonly levels: LevelsOnDate;
  private readonly meanVols: Record<Horizon, MeanVol>[];
  /** The log of each scale over today's spot. */
  private readonly logScales: number[];
  private readonly carries: number[];
  /** In a family: the log of each vol over the centre's. */
  private readonly tilts: number[];
  /** By asset: Σ loadings² of the outer frame. */
  private readonly squares: Float64Array;
  /** By asset: x, what the outer loadings are multiplied by for it, and its drift. */
  private readonly x: Float64Array;
  private readonly gains: Float64Array;
  private readonly drifts: Float64Array;
  private time = UNSET;
  private forwards?: { time: number; escrows: number[]; scales: number[]; growths: number[] };

  constructor(model: NetworkModel, period: Period, outer: Frame, coordinates: Coordinates) {
    const { rate, spots, dividends, vols } = model.standInOn(period).market;
    const { directions, loadings } = outer;
    const n = vols.length;
    this.directions = directions;
    this.clock = outer.clock;
    this.loadings = new Float64Array(loadings.length);
    this.y = new Float64Array(n + STATE_COORDINATES);
    [this.drift, this.x, this.gains, this.drifts] = [0, 1, 2, 3].map(() => new Float64Array(n));
    this.outer = outer;
    this.model = model;
    this.period = period;
    this.inSpots = coordinates === 'spots';
    if ('isLocal' in outer) this.diffusing = model.model.assets;
    this.levels = model.levelsOn(period.index);
    this.meanVols = model.meanVols(period.index);
    this.logScales = this.levels.scales.map((scale, i) => Math.log(scale / spots[i]));
    this.carries = model.centre.assets.map(
      ({ quantoDrift }, i) => rate - dividends[i] + quantoDrift * vols[i],
    );
    this.tilts = vols.map((vol, i) => Math.log(vol / model.centreVols[i]) || 0);
    this.squares = this.x.map((_, i) =>
      loadings.subarray(i * directions, (i + 1) * directions).reduce((all, it) => all + it * it, 0),
    );
  }

  moveTo(time: number, point: Float64Array): void {
    const { x, y, gains, drifts, squares, outer, directions, carries, period } = this;
    const { escrows, scales } = this.levels;
    this.time = time;
    this.locate(time, point);
    for (let i = 0; i < x.length; i++) {
      let share = 1;
      let logLevel = x[i] + this.logScales[i];
      if (escrows[i] > 0) {
        share = 1 / (1 + (escrows[i] / scales[i]) * fastExp(-x[i]));
        logLevel -= Math.log(share);
      }
      y[i] = logLevel - carries[i] * (period.end - time);
      this.drift[i] =
        share * (drifts[i] + 0.5 * (1 - share) * gains[i] * gains[i] * squares[i]) +
        this.clock * carries[i];
      for (let at = i * directions; at < (i + 1) * directions; at++)
        this.loadings[at] = share * gains[i] * outer.loadings[at];
    }
    for (let i = x.length; i < point.length; i++) y[i] = point[i];
  }

  writeLogSpot(out: Jet, asset: number): void {
    const { directions, loadings } = this;
    out[0] = this.y[asset];
    for (let j = 0; j < directions; j++) out[j + 1] = loadings[asset * directions + j];
    out[directions + 1] = this.drift[asset];
  }

  /** An asset's mean vol until the horizon. With `barrier`, it is that halfway from here to there. */
  writeVol(out: Jet, asset: number, horizon: Horizon, barrier?: number): void {
    const { directions, outer } = this;
    const x = this.x[asset];
    const share = barrier === undefined ? 1 : 0.5;
    const { date, maturity } = this.meanVols[asset];
    const { vol, slope, bend, rate } = (horizon === 'date' ? date : maturity).read(
      this.time,
      barrier === undefined ? x : 0.5 * (x + barrier),
    );
    const gain = share * this.gains[asset];
    out[0] = vol;
    for (let j = 0; j < directions; j++)
      out[j + 1] = slope * gain * outer.loadings[asset * directions + j];
    out[directions + 1] =
      this.clock * rate +
      slope * share * this.drifts[asset] +
      0.5 * bend * gain * gain * this.squares[asset];
    if (this.tilts[asset] === 0) return;
    // A parallel move is a smaller share of a vol that is already high.
    const usual = this.model.centreVols[asset];
    const inverse = 1 / (usual + vol);
    const power = 2 * usual * this.tilts[asset] * inverse;
    const [factor, fall] = [fastExp(power), power * inverse];
    const curving = fall * (vol * (fall + 2 * inverse) - 2);
    chain(out, out, vol * factor, factor * (1 - vol * fall), factor * curving);
  }

  /** The x at which an asset ends on a level, and the mean vol's slope there. */
  barrierOf(asset: number, horizon: Horizon, level: number): { x: number; skew: number } {
    const { model, period } = this;
    const { escrows, scales } =
      horizon === 'date' ? this.levels : model.levelsOn(model.periods.length - 1);
    // A level may lie under the escrow, and a date with no call has an infinite one.
    const x = Math.log(Math.min(Math.max((level - escrows[asset]) / scales[asset], 1e-4), 1e4));
    const middle = (period.start + period.end) / 2;
    return { x, skew: this.meanVols[asset][horizon].read(middle, x).slope };
  }

  private locate(time: number, point: Float64Array): void {
    const { x, gains, drifts, outer, diffusing, period } = this;
    if (this.inSpots) return this.locateSpots(time, point);
    // Points reach a little before the period, where its own vols must go on.
    const margin = 1e-7 * (period.end - period.start);
    const inside = Math.min(Math.max(time, period.start + margin), period.end - margin);
    for (let i = 0; i < x.length; i++) {
      const vol = diffusing ? diffusing[i].diffusion.vol(inside, point[i]) : 1;
      x[i] = point[i];
      gains[i] = vol;
      drifts[i] = diffusing ? -(0.5 * vol + diffusing[i].quantoDrift) * vol : outer.drift[i];
    }
  }

  private locateSpots(time: number, point: Float64Array): void {
    const { x, gains, drifts, squares, outer, model } = this;
    const { assets } = model.centre;
    if (this.forwards?.time !== time) {
      this.forwards = {
        time,
        escrows: assets.map(({ escrow }) => escrow(time)),
        scales: assets.map(({ scale }) => scale(time)),
        growths: assets.map(({ scale }) => growthToday((later) => scale(time + later))),
      };
    }
    const { escrows, scales, growths } = this.forwards;
    for (let i = 0; i < x.length; i++) {
      const spot = model.standIn.market.spots[i] * Math.exp(point[i]);
      const gain = (gains[i] = spot / (spot - escrows[i]));
      x[i] = Math.log((spot - escrows[i]) / scales[i]);
      drifts[i] = gain * (outer.drift[i] + 0.5 * (1 - gain) * squares[i] - this.clock * growths[i]);
    }
  }
}
