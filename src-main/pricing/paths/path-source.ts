import type { FlatMarket } from '../../../src-shared/finance/market.ts';
import { principalFactors } from '../../math/covariance.ts';
import { SOBOL_DIMENSIONS } from '../../math/sobol.ts';
import { norm, transpose } from '../../math/vectors.ts';
import { BrownianBridge } from './bridge.ts';
import { NormalPoints } from './normal-points.ts';

export interface PathOptions {
  /** How many of the leading normals are Sobol coordinates. 0 gives pseudo-random paths. */
  sobolDimensions?: number;
}

/** r − qᵢ − σᵢ²/2: the drift of each log price. */
export function logDrifts({ rate, vols, dividends }: FlatMarket): number[] {
  return vols.map((vol, i) => rate - dividends[i] - (vol * vol) / 2);
}

/** The rough cost of drawing one path of correlated assets, in seconds of one core. */
export function pathSeconds(assets: number, dates: number): number {
  const normals = assets * dates;
  return (20 * Math.min(normals, SOBOL_DIMENSIONS) + normals * (10 + 1.2 * assets)) * 1e-9;
}

/**
 * Risk-neutral paths of a flat market at rising `times`, exact in law and in constant memory. They are
 * Sobol points on a Brownian bridge and the covariance's principal factors. Paths of one replicate
 * are not independent, so take a standard error from the means of the replicates.
 * The released digits of `mc`, `lsm` and the networks rest on these. New work takes `ModelPaths`.
 *
 *     const source = new PathSource(market, [0.5, 1]);
 *     source.seek(seed, replicate, 0);
 *     const logSpots = source.next(); // ln Sᵢ(times[k]) is at [k × assets + i]
 */
export class PathSource {
  readonly times: readonly number[];
  /** ln Sᵢ(times[k]) less its noise, as [k × assets + i]. */
  readonly logMedians: Float64Array;
  /** assets × factors. The noise in ln S is this matrix times the factors' Brownian motions. */
  readonly loadings: number[][];
  /** The factors' motions on the last path, as [(k + 1) × factors + f]. */
  readonly motions: Float64Array;
  /** The last path. */
  readonly logSpots: Float64Array;
  private readonly bridge: BrownianBridge;
  private readonly points: NormalPoints;
  /** The loadings that are not zero, row after row: independent assets then cost n and not n². */
  private readonly entries: Float64Array;
  private readonly columns: Int32Array;
  private readonly rowEnds: Int32Array;

  constructor(market: FlatMarket, times: readonly number[], options: PathOptions = {}) {
    const drifts = logDrifts(market);
    this.times = times;
    this.logMedians = Float64Array.from(
      times.flatMap((time) => market.spots.map((spot, i) => Math.log(spot) + drifts[i] * time)),
    );
    this.logSpots = new Float64Array(this.logMedians.length);
    this.loadings = principalFactors(market);
    this.bridge = new BrownianBridge(times, transpose(this.loadings).map(norm));
    this.motions = this.bridge.path;
    this.points = new NormalPoints(this.bridge.dimensions, options.sobolDimensions);
    const used = this.loadings.map((row) => row.flatMap((entry, f) => (entry === 0 ? [] : f)));
    this.columns = Int32Array.from(used.flat());
    this.entries = Float64Array.from(this.loadings.flat().filter((entry) => entry !== 0));
    let end = 0;
    this.rowEnds = Int32Array.from(used, (row) => (end += row.length));
  }

  /** Makes path `index` of a replicate the next one. A path depends on these three numbers alone. */
  seek(seed: number, replicate: number, index: number): void {
    this.points.seek(seed, replicate, index);
  }

  /** ln Sᵢ(times[k]) at [k × assets + i]. The next call overwrites the array. */
  next(): Float64Array {
    const { logSpots, logMedians, entries, columns, rowEnds } = this;
    const motions = this.bridge.build(this.points.next());
    const factors = this.loadings[0].length;
    for (let at = 0, date = factors; at < logSpots.length; date += factors) {
      for (let i = 0, e = 0; i < rowEnds.length; i++, at++) {
        let noise = 0;
        for (const end = rowEnds[i]; e < end; e++) noise += entries[e] * motions[date + columns[e]];
        logSpots[at] = logMedians[at] + noise;
      }
    }
    return logSpots;
  }

  /** Turns the last path into its antithetic twin. */
  mirror(): void {
    const { logSpots, logMedians, motions } = this;
    for (let at = 0; at < logSpots.length; at++) logSpots[at] = 2 * logMedians[at] - logSpots[at];
    for (let at = 0; at < motions.length; at++) motions[at] = -motions[at];
  }
}
