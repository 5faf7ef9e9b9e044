import { UNSET } from '../../../../../math/unset.ts';
import { range } from '../../../../../math/vectors.ts';
import { multiply, newJet, type Frame, type Jet } from '../../../../../network/jets.ts';
import { AS_IS, multiplyMatrices } from '../../../../../network/matrices.ts';
import { addProduct, clear, exponential, type Terminal } from './core.ts';

/** With more assets, the kernel's product is worth the call. */
const MOST_BY_HAND = 5;

/** out = M·v, for a symmetric M with a unit diagonal. */
function multiplyUnitSymmetric(
  matrix: Float64Array,
  v: Float64Array,
  out: Float64Array,
  n: number,
  channels: number,
): void {
  for (let entry = 0; entry < v.length; entry++) out[entry] = v[entry];
  for (let i = 1; i < n; i++) {
    for (let k = 0; k < i; k++) {
      const factor = matrix[i * n + k];
      for (let p = i * channels, q = k * channels, end = p + channels; p < end; p++, q++) {
        out[p] += factor * v[q];
        out[q] += factor * v[p];
      }
    }
  }
}

/** A jet for each asset, in one array so that a matrix can act on them all. */
class JetColumn {
  readonly all: Float64Array;
  readonly jets: Jet[];

  constructor(assets: number, channels: number) {
    this.all = new Float64Array(assets * channels);
    this.jets = range(assets).map((i) => this.all.subarray(i * channels, (i + 1) * channels));
  }
}

/**
 * The sums that make up a basket's cumulants to fourth order. With aᵢ = wᵢFᵢ, C the covariance of
 * the log-returns to maturity, and b = Ca:
 */
export class BasketMoments {
  /** Σ aᵢ */
  readonly mean: Jet;
  /** a′Ca: the variance to first order. */
  readonly linear: Jet;
  /** a′(C∘C)a: twice the variance that convexity adds. */
  readonly convex: Jet;
  /** Σ aᵢbᵢ²: a third of the third cumulant. */
  readonly third: Jet;
  /** Σ aᵢbᵢ³ and (a∘b)′C(a∘b): the two terms of the fourth. */
  readonly fourthOwn: Jet;
  readonly fourthMixed: Jet;
  /** aᵢσᵢ√τ, and the bᵢ. */
  readonly risks: Jet[];
  readonly covariances: Jet[];
  /** Σ |aᵢ| */
  gross = UNSET;
  private readonly weights: number[];
  private readonly correlation: Float64Array;
  private readonly squared: Float64Array;
  private readonly columns: JetColumn[];
  private readonly holdings: Jet[];
  private readonly work: Jet;

  constructor(weights: number[], frame: Frame) {
    const n = weights.length;
    const jet = (): Jet => newJet(frame);
    this.weights = weights;
    [this.mean, this.linear, this.convex, this.third] = range(4).map(jet);
    [this.fourthOwn, this.fourthMixed, this.work] = range(3).map(jet);
    [this.correlation, this.squared] = range(2).map(() => new Float64Array(n * n));
    this.columns = range(4).map(() => new JetColumn(n, frame.directions + 2));
    this.risks = this.columns[0].jets;
    this.covariances = weights.map(jet);
    this.holdings = weights.map(jet);
  }

  compute({ logForwards, deviations, correlation: rows }: Terminal): void {
    const { weights, correlation, squared, holdings, covariances, mean, work } = this;
    const risks = this.columns[0];
    const convexities = this.columns[1];
    const tilts = this.columns[2];
    const product = this.columns[3];
    const n = weights.length;
    const channels = mean.length;
    clear(mean);
    this.gross = 0;
    for (let i = 0; i < n; i++) {
      const holding = holdings[i];
      exponential(holding, logForwards[i]);
      for (let c = 0; c < channels; c++) mean[c] += holding[c] *= weights[i];
      this.gross += Math.abs(holding[0]);
      multiply(risks.jets[i], holding, deviations[i]);
      multiply(convexities.jets[i], risks.jets[i], deviations[i]);
      for (let k = 0; k < n; k++) {
        correlation[i * n + k] = rows[i][k];
        squared[i * n + k] = rows[i][k] * rows[i][k];
      }
    }
    this.quadratic(this.convex, squared, convexities);
    this.quadratic(this.linear, correlation, risks);
    clear(this.third);
    clear(this.fourthOwn);
    for (let i = 0; i < n; i++) {
      const b = covariances[i];
      multiply(b, product.jets[i], deviations[i]);
      multiply(tilts.jets[i], risks.jets[i], b);
      multiply(work, tilts.jets[i], product.jets[i]);
      for (let c = 0; c < channels; c++) this.third[c] += work[c];
      addProduct(this.fourthOwn, 1, work, b);
    }
    this.quadratic(this.fourthMixed, correlation, tilts);
  }

  /** out = v′Mv. It leaves Mv in the last column. */
  private quadratic(out: Jet, matrix: Float64Array, { all, jets }: JetColumn): void {
    const product = this.columns[3];
    const n = jets.length;
    const channels = out.length;
    if (n > MOST_BY_HAND) multiplyMatrices(matrix, all, product.all, n, n, channels, AS_IS);
    else multiplyUnitSymmetric(matrix, all, product.all, n, channels);
    clear(out);
    for (let i = 0; i < jets.length; i++) addProduct(out, 1, jets[i], product.jets[i]);
  }
}
