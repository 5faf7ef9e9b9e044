import type { FlatProblem, Option } from '../../../../src-shared/finance/problem.ts';
import { UNSET } from '../../../math/unset.ts';
import { fastExp } from '../../../math/fast-exp.ts';
import { normalQuantile } from '../../../math/normal.ts';
import { Sobol } from '../../../math/sobol.ts';
import type { Frame } from '../../../network/jets.ts';
import { diffuse } from '../sampling.ts';

/**
 * A stream of points from the market's law. Its times run from a little before today, and its
 * spots start spread out, so that today's point lies inside. Times are shares of the maturity.
 */
interface Stream {
  first: number;
  last: number;
}

const BROAD: Stream = { first: -0.02, last: 1 - 1e-7 };
/** Today's Greeks depend most on the residual close by, so a quarter of the points stay there. */
const CLOSE: Stream = { first: -0.003, last: 0.3 };
const CLOSE_SHARE = 0.25;
/** The spots start as spread out as they would be after this share of the maturity. */
const HEAD_START = 0.1;

interface Emphasis {
  /** By maturity, the first factor's draws are centred here. */
  tilt: number;
  /** Multiplies the residual at the points close to today. */
  closeWeight: number;
}

/** The variance of the training points at a time, for each unit of the market's covariance. */
export function trainingVariance(time: number, maturity: number): number {
  return time + HEAD_START * maturity;
}

/**
 * Scrambled Sobol points of (time, log-spots). They are drawn wider than the market's law and
 * weighted back to it: a rare far point with a large residual would otherwise jolt the gradient.
 */
export class TunedPoints {
  time = UNSET;
  /** Multiplies the residual, before it is squared. */
  weight = UNSET;
  readonly x: Float64Array;
  private readonly maturity: number;
  private readonly frame: Frame;
  private readonly emphasis: Emphasis;
  private readonly sobol: Sobol;
  private readonly widths: Float64Array;
  private readonly cube: Float64Array;
  private readonly z: Float64Array;
  private readonly today: Float64Array;

  constructor(
    { market, option }: FlatProblem<Option>,
    frame: Frame,
    emphasis: Emphasis,
    seed: number,
  ) {
    const { directions } = frame;
    this.maturity = option.maturity;
    this.frame = frame;
    this.emphasis = emphasis;
    this.sobol = new Sobol(directions + 1, seed);
    // With many factors each is widened less, or the weights would leave few points that count.
    const width = Math.sqrt(1 + Math.min(0.7, 2 / directions));
    this.widths = new Float64Array(directions).fill(width).fill(1.5, 0, 1);
    this.cube = new Float64Array(directions + 1);
    this.z = new Float64Array(directions);
    this.x = new Float64Array(market.spots.length);
    this.today = new Float64Array(market.spots.length);
  }

  seek(index: number): void {
    this.sobol.seek(index % 2 ** 32);
  }

  next(): void {
    const { cube, z, widths, maturity } = this;
    const { tilt, closeWeight } = this.emphasis;
    this.sobol.next(cube);
    const close = cube[0] < CLOSE_SHARE;
    const stream = close ? CLOSE : BROAD;
    const along = (cube[0] - (close ? 0 : CLOSE_SHARE)) / (close ? CLOSE_SHARE : 1 - CLOSE_SHARE);
    const share = stream.first + (stream.last - stream.first) * (close ? along * along : along);
    let exponent = 0;
    for (let j = 0; j < z.length; j++) {
      const normal = normalQuantile(cube[j + 1]);
      z[j] = widths[j] * normal + (j === 0 && share > 0 ? tilt * Math.sqrt(share) : 0);
      exponent += normal * normal - z[j] * z[j];
    }
    this.time = share * maturity;
    this.weight = (close ? closeWeight : 1) * fastExp(0.25 * exponent);
    const deviation = Math.sqrt((share + HEAD_START) * maturity);
    diffuse(this.x, this.today, this.frame, this.time, deviation, z);
  }
}
