import type { FlatMarket } from '../../../../src-shared/finance/market.ts';
import type { Ranges } from '../../../../src-shared/finance/scenario-ranges.ts';
import { UNSET } from '../../../math/unset.ts';
import type { Random } from '../../../math/random.ts';

/** How often an impossible correlation matrix is drawn in towards a possible one. */
const MOST_TRIES = 12;
/** Pivots of a Cholesky factor this close to zero are rounding. */
const ROUNDING = 1e-10;

/** Writes L with LL′ = matrix, row by row. False if the matrix is not positive semi-definite. */
function factorize(matrix: number[][], lower: Float64Array): boolean {
  const n = matrix.length;
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) {
      let rest = matrix[i][j] + (i === j ? ROUNDING : 0);
      for (let k = 0; k < j; k++) rest -= lower[i * n + k] * lower[j * n + k];
      if (i === j && !(rest > 0)) return false;
      lower[i * n + j] = i === j ? Math.sqrt(rest) : rest / lower[j * n + j];
    }
  }
  return true;
}

const signed = (random: Random): number => 2 * random.uniform() - 1;

/** Draws markets within ranges. Each draw overwrites the one before. */
export class MarketSampler {
  readonly spots: number[];
  readonly vols: number[];
  readonly correlation: number[][];
  /** The correlation's Cholesky factor, n × n. */
  readonly lower: Float64Array;
  private readonly centre: FlatMarket;
  private readonly ranges: Ranges;
  private readonly isDispersed: boolean;
  private readonly moves: Float64Array;

  /** `isDispersed` favours markets whose assets differ most. */
  constructor(centre: FlatMarket, ranges: Ranges, isDispersed = false) {
    this.isDispersed = isDispersed;
    const n = centre.spots.length;
    this.centre = centre;
    this.ranges = ranges;
    [this.spots, this.vols] = [centre.spots.map(() => UNSET), centre.vols.map(() => UNSET)];
    this.correlation = centre.correlation.map((row) => [...row]);
    [this.lower, this.moves] = [new Float64Array(n * n), new Float64Array(n * n)];
  }

  draw(random: Random): void {
    this.scatter(this.spots, this.centre.spots, this.ranges.spot, random);
    this.scatter(this.vols, this.centre.vols, this.ranges.vol, random);
    this.drawCorrelation(random);
  }

  /**
   * A move that all assets or pairs share, from −1 to 1. Ladders move them together, which
   * independent draws would almost never do. Half of the markets have none, or more if dispersed.
   */
  private commonMove(random: Random): number {
    const draw = (this.isDispersed ? 6 : 2) * signed(random);
    return Math.abs(draw) < 1 ? draw : 0;
  }

  private ownMove(random: Random): number {
    const draw = signed(random);
    return this.isDispersed ? draw * (1.3 - 0.3 * draw * draw) : draw;
  }

  private scatter(out: number[], centres: number[], range: number, random: Random): void {
    const common = this.commonMove(random);
    for (let i = 0; i < out.length; i++) {
      out[i] = centres[i] * (1 + range * (common + (1 - Math.abs(common)) * this.ownMove(random)));
    }
  }

  /** An impossible matrix has its pairs' own moves shrunk, and all entries eased towards zero. */
  private drawCorrelation(random: Random): void {
    const { correlation, moves, lower } = this;
    const range = this.ranges.correlation;
    const n = correlation.length;
    const common = this.commonMove(random);
    for (let i = 1; i < n; i++) {
      for (let k = 0; k < i; k++) moves[i * n + k] = (1 - Math.abs(common)) * this.ownMove(random);
    }
    for (let tries = 0, own = 1; tries <= MOST_TRIES; tries++, own *= 0.8) {
      const isLast = tries === MOST_TRIES;
      const shared = common * Math.min(1, 2 - tries / (MOST_TRIES / 2));
      for (let i = 1; i < n; i++) {
        for (let k = 0; k < i; k++) {
          const centre = this.centre.correlation[i][k];
          const move = shared + own * moves[i * n + k] - 0.05 * tries * centre;
          const rho = isLast ? centre : centre + range * Math.max(-1, Math.min(1, move));
          correlation[i][k] = correlation[k][i] = rho;
        }
      }
      if (factorize(correlation, lower)) return;
    }
  }
}
