// With Qᵢ = Σⱼ ρᵢⱼ σⱼ ∂²u/∂xᵢ∂xⱼ − (σᵢ + quantoDrift)·∂u/∂xᵢ, a change in asset i's vol changes the
// price by E ∫ δσᵢ·Qᵢ dt. The mean of ∂u/∂xᵢ falls by σᵢ′·Qᵢ a year, and that of e⁻ˣ·∂u/∂xᵢ by
// e⁻ˣ·(σᵢ′ + σᵢ)·Qᵢ. What they lose across a date is the risk in that date's level.
import { SAME_TIME } from '../../../../../src-shared/finance/curves.ts';
import type { Greeks } from '../../../../../src-shared/finance/results.ts';
import { marketAfter, RISK_FACTORS } from '../../../../../src-shared/finance/risk-factors.ts';
import { InputError } from '../../../../../src-shared/input/input-error.ts';
import { fastExp } from '../../../../math/fast-exp.ts';
import { Random } from '../../../../math/random.ts';
import { range, sum } from '../../../../math/vectors.ts';
import { quoteRiskOf } from '../../../../models/model-risk.ts';
import { hasSkew, modelOf, type Model } from '../../../../models/model.ts';
import type { Frame } from '../../../../network/jets.ts';
import type { Evaluator } from '../../evaluation/evaluator.ts';
import { frameAlong } from '../../evaluation/greeks.ts';
import type { NetworkModel } from '../model/network-model.ts';
import type { PeriodNetworks } from '../period-networks.ts';
import type { Period } from '../periods.ts';
import { DerivativeSums } from './derivative-sums.ts';
import type { RiskSums } from './lifetime-sums.ts';
import type { PathBlock } from './path-block.ts';
import type { Start } from './walk.ts';

/** Of the deviation that is left in a period: the step across which slopes give the Hessian. */
const STEP = 1e-4;
const NUDGE = 1e-5;
/** Under a skew, the networks' misses are carried through a period only about right. This share of their part counts as error. */
export const CARRIED_SHARE = 0.5;

const CLOSING_SHARE = 0.03;
const GOLDEN = (Math.sqrt(5) - 1) / 2;

/** Signs by path and asset. Over each run of paths, the products of any two assets' cancel. */
function walsh(path: number, asset: number): number {
  let sign = 1;
  for (let shared = path & asset; shared > 0; shared &= shared - 1) sign = -sign;
  return sign;
}

/** The sums of a `ModelRisk`, and of the correlation risk. Tables are [date][asset] or [asset][asset]. */
class Totals {
  readonly all: Float64Array;
  readonly byLogDiscount: Float64Array;
  readonly byLogScale: Float64Array;
  /** Still to be divided by that date's scale. */
  readonly byEscrow: Float64Array;
  readonly byCorrelation: Float64Array;
  readonly byVol: Float64Array[];

  constructor({ assets }: Model, dates: number) {
    const n = assets.length;
    const counts = assets.map(({ diffusion }) => diffusion.parameterCount);
    const lengths = [dates, dates * n, dates * n, n * n, ...counts];
    this.all = new Float64Array(lengths.reduce((a, b) => a + b));
    let end = 0;
    [this.byLogDiscount, this.byLogScale, this.byEscrow, this.byCorrelation, ...this.byVol] =
      lengths.map((length) => this.all.subarray(end, (end += length)));
  }
}

/** The risk in a model's own numbers, from the networks' derivatives along the paths. */
export class ModelRiskSums implements RiskSums {
  private readonly own: Totals[];
  private readonly missed: Totals[];
  private readonly networks: PeriodNetworks;
  private readonly networkModel: NetworkModel;
  private readonly model: Model;
  private readonly evaluator: Evaluator;
  private readonly start: Start;
  private readonly periods: Period[];
  private readonly axes: Frame;
  /** A value, its slopes in x, and its Hessian, laid out as in `DerivativeSums`. */
  private readonly local: DerivativeSums;
  private readonly vols: Float64Array;
  private readonly pulls: Float64Array;
  private quoteRisk?: ReturnType<typeof quoteRiskOf>;

  constructor(
    networks: PeriodNetworks,
    model: NetworkModel,
    evaluator: Evaluator,
    { start, periods }: PathBlock,
    replicates: number,
  ) {
    const n = start.spots.length;
    this.networks = networks;
    this.networkModel = model;
    this.model = model.model;
    this.evaluator = evaluator;
    this.start = start;
    this.periods = periods;
    this.axes = frameAlong(
      n,
      range(n).map((i) => [i]),
      0,
    );
    this.local = new DerivativeSums(n);
    this.vols = new Float64Array(n);
    this.pulls = new Float64Array(n);
    [this.own, this.missed] = [0, 1].map(() =>
      range(replicates).map(() => new Totals(this.model, periods.length)),
    );
  }

  get state(): Float64Array[] {
    return [...this.own, ...this.missed].map(({ all }) => all);
  }

  add(block: PathBlock, replicate: number, seed: number): void {
    const random = new Random(seed);
    block.periods.forEach((_, k) => {
      this.addOwn(block, k, this.own[replicate], random);
      if (block.walk.scores.length > 0) this.addMissed(block, k, this.missed[replicate], random);
    });
  }

  withRisk(greeks: Greeks, replicate: number, count: number, isCorrected: boolean): Greeks {
    const { start, periods, networkModel } = this;
    const n = start.spots.length;
    const totals = new Totals(this.model, periods.length);
    const share = 1 / (count * networkModel.worthAt(start.time));
    const missed = this.missed[replicate].all;
    totals.all.set(this.own[replicate].all.map((it, e) => share * (it + +isCorrected * missed[e])));
    const rows = (table: Float64Array): number[][] =>
      range(table.length / n).map((row) => [...table.subarray(row * n, (row + 1) * n)]);
    const { delta, ...risk } = this.chainRule()({
      times: periods.map(({ end }) => end - start.time),
      paidAt: periods.map(({ event }) => event.paidAt - start.time),
      byLogDiscount: totals.byLogDiscount,
      byLogScale: rows(totals.byLogScale),
      byEscrow: rows(totals.byEscrow).map((row, k) =>
        row.map((it, i) => it / networkModel.levelsOn(periods[k].index).scales[i]),
      ),
      byVol: totals.byVol,
    });
    return {
      ...greeks,
      ...risk,
      stickyStrikeDelta: greeks.delta.map(
        (own, i) => own && own + risk.stickyStrikeDelta[i]! - delta[i]!,
      ),
      correlationRisk: rows(totals.byCorrelation),
    };
  }

  private chainRule(): ReturnType<typeof quoteRiskOf> {
    const { spots, time } = this.start;
    const { market, standIn } = this.networkModel;
    if (this.quoteRisk) return this.quoteRisk;
    const { assets } = modelOf(market, standIn.option.maturity);
    if (assets.some((it, i) => it.diffusion.parameterCount !== this.own[0].byVol[i].length)) {
      const message =
        "the stored fit is not this version's, so its quotes' risk is unknown. Train the network again";
      throw new InputError('measures', message);
    }
    const isToday = time === 0 && spots.every((spot, i) => spot === market.spots[i]);
    const there = isToday
      ? market
      : RISK_FACTORS.spot.moved(marketAfter(market, time), (_, i) => spots[i]);
    return (this.quoteRisk = quoteRiskOf(there, standIn.option.maturity - time));
  }

  /**
   * The networks' slopes at each leg's start, and their Hessian at its random time, from a step of
   * random signs (Hutchinson 1989). Without a skew its mean stays the same, so the start serves.
   */
  private addOwn(block: PathBlock, k: number, totals: Totals, random: Random): void {
    const { index, start, end } = block.periods[k];
    const { numbers } = this.local;
    const { vols } = this.networks.problem.market;
    const n = vols.length;
    const isSkewed = hasSkew(this.model);
    const legs = block.paths.flatMap((path) => (path.lived > k ? path.legs[k] : []));
    const sizes = vols.map((vol) => (random.bits() < 0 ? -STEP : STEP) * Math.max(vol, 0.02));
    const moves = new Float64Array(legs.length * n);
    const each = isSkewed ? 3 : 2;
    const jets = this.networks.jets(
      this.evaluator,
      index,
      this.axes,
      each * legs.length,
      (at, x) => {
        const [p, turn] = [Math.floor(at / each), at % each];
        const isInside = isSkewed && turn > 0;
        const elapsed = isInside ? legs[p].elapsed : 0;
        x.set(legs[p].from);
        if (isInside) x.set(legs[p].between);
        const root = Math.sqrt(end - start - (1 - 1e-6) * elapsed);
        for (let i = 0; i < n && turn === each - 1; i++)
          x[i] += moves[p * n + i] = walsh(p, i) * sizes[i] * root;
        return start + elapsed;
      },
    );
    const channels = n + 2;
    const offset = random.uniform();
    legs.forEach(({ from, between, elapsed, span }, p) => {
      const stepped = (each * (p + 1) - 1) * channels + 1;
      const here = stepped - channels;
      for (let c = 0; c <= n; c++) numbers[c] = jets[each * p * channels + c];
      this.addStart(totals, k, from, block.discount(start));
      for (let i = 0; i < n; i++) {
        numbers[1 + i] = jets[here + i];
        const change = jets[stepped + i] - jets[here + i];
        for (let j = 0; j <= i; j++) {
          const other = jets[stepped + j] - jets[here + j];
          numbers[1 + n + i * n + j] = 0.5 * (change / moves[p * n + j] + other / moves[p * n + i]);
        }
      }
      const x = isSkewed ? between : from;
      // Paths that share their signs' cancelling share a time too, and the times are evenly spread.
      const group = 2 ** Math.ceil(Math.log2(n));
      const even = (Math.floor(p / group) * GOLDEN + offset) % 1;
      const time = start + (isSkewed ? elapsed : even * (end - start));
      const years = isSkewed ? span * this.closingWeight(block.periods[k], elapsed) : end - start;
      this.findPulls(totals, time, x, years * block.discount(isSkewed ? time : start));
      for (let i = 0; i < n; i++) this.addPull(totals, k, i, time, x[i], this.vols[i]);
    });
  }

  /** Γ at a barrier grows without bound as its date nears, though its mean hardly moves. So the last days count as those before. */
  private closingWeight({ start, end, event }: Period, elapsed: number): number {
    if (event.kind === 'exercise') return 1;
    const lastBreak = this.model.breaks.findLast((time) => time < end - SAME_TIME) ?? 0;
    const closing = Math.min(CLOSING_SHARE * (end - start), (end - lastBreak) / 2);
    const left = end - start - elapsed;
    return left < closing ? 0 : left < 2 * closing ? 2 : 1;
  }

  /**
   * The derivatives of what the networks miss are known at a leg's start alone. Without a skew their
   * means stay the same through the period. With one, those of σᵢ·Qᵢ nearly do, and a block's sum is
   * spread evenly over its paths: path by path, its noise in the wings would swamp the vega map.
   */
  private addMissed(block: PathBlock, k: number, totals: Totals, random: Random): void {
    const { local, vols, pulls } = this;
    const { start, end, index } = block.periods[k];
    const alive = block.paths.filter(({ lived }) => lived > k);
    const residuals = block.residualsAt(
      index,
      alive.length,
      (p, x) => (x.set(alive[p].legs[k].from), start),
    );
    const { assets } = this.model;
    const pooled = assets.map(() => 0);
    alive.forEach((path, p) => {
      const { from } = path.legs[k];
      local.numbers.fill(0);
      block.addMisses(local, path, k, block.discount(start) * residuals[p]);
      this.addStart(totals, k, from, 1);
      const time = start + (end - start) * random.uniform();
      this.findPulls(totals, time, from, end - start);
      assets.forEach(({ diffusion }, i) => {
        if (diffusion.hasSkew) pooled[i] += vols[i] * pulls[i];
        else this.addPull(totals, k, i, time, from[i], vols[i]);
      });
    });
    const spans = sum(alive.map(({ legs }) => legs[k].span));
    assets.forEach(({ diffusion }, i) => {
      if (!diffusion.hasSkew) return;
      for (const { legs } of alive) {
        const { between, elapsed, span } = legs[k];
        const vol = diffusion.vol(start + elapsed, between[i]);
        pulls[i] = (pooled[i] * span) / (spans * vol);
        this.addPull(totals, k, i, start + elapsed, between[i], vol);
      }
    });
  }

  /** A period's value and slopes count for its own date, and against the date before. */
  private addStart(totals: Totals, k: number, from: Float64Array, weight: number): void {
    const { numbers } = this.local;
    const n = this.vols.length;
    for (let date = k, signed = weight; date >= Math.max(k - 1, 0); date--, signed = -weight) {
      totals.byLogDiscount[date] += signed * numbers[0];
      for (let i = 0; i < n; i++) {
        totals.byLogScale[date * n + i] += signed * numbers[1 + i];
        totals.byEscrow[date * n + i] += signed * numbers[1 + i] * fastExp(-from[i]);
      }
    }
  }

  /** Sets each asset's vol and weighted Q at a point, and adds the correlation risk. */
  private findPulls(totals: Totals, time: number, x: Float64Array, weight: number): void {
    const { vols, pulls } = this;
    const { assets, correlation } = this.model;
    const { numbers } = this.local;
    const n = vols.length;
    for (let i = 0; i < n; i++) vols[i] = assets[i].diffusion.vol(time, x[i]);
    for (let i = 0; i < n; i++) {
      pulls[i] = -weight * (vols[i] + assets[i].quantoDrift) * numbers[1 + i];
      for (let j = 0; j < n; j++) {
        const pull = weight * vols[j] * numbers[1 + n + Math.max(i, j) * n + Math.min(i, j)];
        pulls[i] += correlation[i][j] * pull;
        if (i !== j) totals.byCorrelation[i * n + j] += vols[i] * pull;
      }
    }
  }

  private addPull(
    totals: Totals,
    k: number,
    i: number,
    time: number,
    x: number,
    vol: number,
  ): void {
    const { diffusion } = this.model.assets[i];
    const pull = this.pulls[i];
    const skew = diffusion.hasSkew ? (diffusion.vol(time, x + NUDGE) - vol) / NUDGE : 0;
    diffusion.addGradient(time, x, pull, totals.byVol[i]);
    totals.byLogScale[k * this.vols.length + i] -= skew * pull;
    totals.byEscrow[k * this.vols.length + i] -= (skew + vol) * pull * fastExp(-x);
  }
}
