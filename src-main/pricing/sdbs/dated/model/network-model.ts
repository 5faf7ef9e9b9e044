// Under a model, a point is the x of models/model.ts. The networks count money that grows at the
// stand-in's constant rate, so their equation is G N = r·N whatever the curves, and only payments
// and quotes need `worthAt`.
import { marketOfAssets, type Market } from '../../../../../src-shared/finance/market.ts';
import type { StoredModel } from '../../../../../src-shared/finance/network.ts';
import type { FlatProblem } from '../../../../../src-shared/finance/problem.ts';
import { RISK_FACTORS, shifted } from '../../../../../src-shared/finance/risk-factors.ts';
import { principalFactors } from '../../../../math/covariance.ts';
import { modelOf, type AssetModel, type Model } from '../../../../models/model.ts';
import type { Frame } from '../../../../network/jets.ts';
import type { Period } from '../periods.ts';
import { meanVolsOf, type Horizon, type MeanVol } from './mean-vols.ts';

/** Each asset's level on a date is escrow + scale·eˣ. */
export interface LevelsOnDate {
  escrows: number[];
  scales: number[];
}

/** Loadings that each point multiplies by its own vols, which also give its drift. G is then the generator. */
export interface LocalFrame extends Frame {
  isLocal: true;
}

/** Quotes of one stored network share its fit and its tables. */
const opened = new WeakMap<StoredModel, Fitted>();

interface Fitted {
  model: Model;
  dates: LevelsOnDate[];
  /** [asset][period] */
  meanVols?: Record<Horizon, MeanVol>[][];
  /** A family's assets, by their number and the shift of their vols. */
  shiftedAssets: Map<string, AssetModel>;
}

/** A model as a chain of networks sees it. Nothing is fitted before it is needed. */
export class NetworkModel {
  readonly stored: StoredModel;
  readonly standIn: FlatProblem;
  /** The stand-in's vols at the centre of a family, which are otherwise its own. */
  readonly centreVols: number[];
  readonly periods: Period[];
  private own?: Model;

  constructor(stored: StoredModel, standIn: FlatProblem, periods: Period[], centre = standIn) {
    this.stored = stored;
    this.standIn = standIn;
    this.centreVols = centre.market.vols;
    this.periods = periods;
  }

  /** As quoted, and in a family moved as the stand-in was. */
  get market(): Market {
    const { vols, correlation } = this.standIn.market;
    const moved = vols.reduce(
      (market, _, i) => (this.shiftOf(i) ? this.shifted(market, i) : market),
      this.stored.market,
    );
    return { ...moved, correlation };
  }

  /** That market's model. A surface that has moved is fitted anew. */
  get model(): Model {
    if (this.own) return this.own;
    const { model, shiftedAssets } = this.fitted;
    const { market, option } = this.standIn;
    const assets = model.assets.map((asset, i) => {
      if (this.shiftOf(i) === 0) return asset;
      const key = `${i} ${this.shiftOf(i)}`;
      const alone = (): Market => marketOfAssets(this.shifted(this.stored.market, i), [i]);
      const moved = shiftedAssets.get(key) ?? modelOf(alone(), option.maturity).assets[0];
      return (shiftedAssets.set(key, moved), moved);
    });
    return (this.own = { ...model, assets, correlation: market.correlation });
  }

  /** At the centre of a family. Its forwards and discounts are those of every market there. */
  get centre(): Model {
    return this.fitted.model;
  }

  /** The factors of the correlation, as a market whose every vol is 1. */
  get unitMarket(): FlatProblem['market'] {
    const { market } = this.standIn;
    return { ...market, vols: market.vols.map(() => 1) };
  }

  newFrame(): LocalFrame {
    const factors = principalFactors(this.unitMarket);
    return {
      directions: factors[0].length,
      loadings: Float64Array.from(factors.flat()),
      drift: new Float64Array(factors.length),
      clock: 1,
      isLocal: true,
    };
  }

  levelsOn(period: number): LevelsOnDate {
    return this.fitted.dates[period];
  }

  /** The stand-in for one period. Its yields give the forwards from that period's date to the last. */
  standInOn({ index, start, end, isLast }: Period): FlatProblem {
    const { standIn, periods, centre } = this;
    const { rate, vols } = standIn.market;
    const last = periods.length - 1;
    if (isLast) return standIn;
    const years = Math.max(periods[last].end - end, end - start);
    const [now, then] = [index, last].map((k) => this.levelsOn(k));
    const dividends = centre.assets.map(({ quantoDrift }, i) => {
      const growth = (then.escrows[i] + then.scales[i]) / (now.escrows[i] + now.scales[i]);
      return rate - Math.log(growth) / years + quantoDrift * vols[i];
    });
    return { ...standIn, market: { ...standIn.market, dividends } };
  }

  /** By asset, at the centre of a family. */
  meanVols(period: number): Record<Horizon, MeanVol>[] {
    const { fitted, periods, centreVols } = this;
    fitted.meanVols ??= fitted.model.assets.map((asset, i) =>
      meanVolsOf(asset, periods, centreVols[i]),
    );
    return fitted.meanVols.map((byPeriod) => byPeriod[period]);
  }

  /** In the networks' money at `time`: 1 that is paid at `paidAt`. */
  worthAt(time: number, paidAt = time): number {
    return Math.exp(this.standIn.market.rate * time) * this.centre.discount(paidAt);
  }

  /** The model whose today is this time and point. */
  seenFrom(time: number, x: ArrayLike<number>): Model {
    const { assets, discount, ...rest } = this.model;
    return {
      ...rest,
      discount: (later) => discount(time + later) / discount(time),
      assets: assets.map(({ escrow, scale, quantoDrift, diffusion }, i) => ({
        quantoDrift,
        escrow: (later) => escrow(time + later),
        scale: (later) => scale(time + later) * Math.exp(x[i]),
        diffusion: { ...diffusion, vol: (later, move) => diffusion.vol(time + later, x[i] + move) },
      })),
    };
  }

  private get fitted(): Fitted {
    const { stored, standIn, periods } = this;
    const known = opened.get(stored);
    if (known?.dates.length === periods.length) return known;
    const model = modelOf(stored.market, standIn.option.maturity, stored.localVols);
    const dates = periods.map(({ end }) => ({
      escrows: model.assets.map(({ escrow }) => escrow(end)),
      scales: model.assets.map(({ scale }) => scale(end)),
    }));
    const fitted = { model, dates, shiftedAssets: new Map<string, AssetModel>() };
    return (opened.set(stored, fitted), fitted);
  }

  private shiftOf(asset: number): number {
    return this.standIn.market.vols[asset] - this.centreVols[asset];
  }

  private shifted(market: Market, asset: number): Market {
    return shifted(market, RISK_FACTORS.vol, this.shiftOf(asset), [asset]);
  }
}
