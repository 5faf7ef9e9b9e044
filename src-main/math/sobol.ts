import { Random } from './random.ts';
import { JOE_KUO } from './sobol-directions.ts';

const BITS = 32;
export const SOBOL_DIMENSIONS: number = JOE_KUO.length + 1;

function reverseBits(word: number): number {
  word = ((word >>> 1) & 0x55555555) | ((word & 0x55555555) << 1);
  word = ((word >>> 2) & 0x33333333) | ((word & 0x33333333) << 2);
  word = ((word >>> 4) & 0x0f0f0f0f) | ((word & 0x0f0f0f0f) << 4);
  word = ((word >>> 8) & 0x00ff00ff) | ((word & 0x00ff00ff) << 8);
  return (word >>> 16) | (word << 16);
}

/** [bit × SOBOL_DIMENSIONS + dimension], each with its bits reversed, as the scrambler wants them. */
const DIRECTIONS = new Int32Array(BITS * SOBOL_DIMENSIONS);
for (let bit = 0; bit < BITS; bit++) DIRECTIONS[bit * SOBOL_DIMENSIONS] = 1 << bit;
JOE_KUO.forEach(([polynomial, ...initial], row) => {
  const degree = initial.length;
  const numbers = initial.map((m, bit) => m << (BITS - 1 - bit));
  for (let bit = degree; bit < BITS; bit++) {
    let number = numbers[bit - degree] >>> degree;
    for (let back = 1; back <= degree; back++) {
      if ((polynomial >> (degree - back)) & 1) number ^= numbers[bit - back];
    }
    numbers.push(number);
  }
  numbers.forEach((number, bit) => {
    DIRECTIONS[bit * SOBOL_DIMENSIONS + row + 1] = reverseBits(number);
  });
});

/** One dimension's direction numbers, by the bit of the index. */
export function directionsOf(dimension: number): Int32Array {
  return Int32Array.from(
    { length: BITS },
    (_, bit) => DIRECTIONS[bit * SOBOL_DIMENSIONS + dimension],
  );
}

/**
 * A coordinate in (0, 1). Carries run only upwards, so each digit is flipped by a hash of the digits
 * before it (Laine and Karras 2011, Burley 2020; the multipliers are Vegdahl's).
 */
export function scrambled(word: number, shift: number, factor: number): number {
  word ^= Math.imul(word, 0x3d20adea);
  word = Math.imul(word + shift, factor | 1);
  word ^= Math.imul(word, 0x05526c56);
  word ^= Math.imul(word, 0x53a22864);
  return ((reverseBits(word) >>> 0) + 0.5) * 2 ** -BITS;
}

/**
 * Up to 2³² Sobol points in Gray-code order, under a nested (Owen) scrambling. Every point is
 * uniform on the cube, so the means of differently seeded sequences give an honest standard error.
 */
export class Sobol {
  readonly dimensions: number;
  private readonly point: Int32Array;
  /** Two scrambling keys a dimension. */
  private readonly keys: Int32Array;
  private index = 0;

  constructor(dimensions: number, seed: number) {
    if (dimensions > SOBOL_DIMENSIONS) {
      throw new RangeError(`Sobol points have at most ${SOBOL_DIMENSIONS} dimensions`);
    }
    const random = new Random(seed);
    this.dimensions = dimensions;
    this.point = new Int32Array(dimensions);
    this.keys = Int32Array.from({ length: 2 * dimensions }, () => random.bits());
  }

  /** Makes point number `index` the next one. */
  seek(index: number): void {
    this.index = index | 0;
    this.point.fill(0);
    const gray = index ^ (index >>> 1);
    for (let bit = 0; bit < BITS; bit++) if ((gray >>> bit) & 1) this.flip(bit);
  }

  /** Writes the next point, each coordinate in (0, 1). */
  next(out: Float64Array): void {
    const { point, keys } = this;
    for (let d = 0; d < point.length; d++) {
      out[d] = scrambled(point[d], keys[2 * d], keys[2 * d + 1]);
    }
    const index = (this.index = (this.index + 1) | 0);
    this.flip((31 - Math.clz32(index & -index)) & 31);
  }

  private flip(bit: number): void {
    const point = this.point;
    const row = bit * SOBOL_DIMENSIONS;
    for (let d = 0; d < point.length; d++) point[d] ^= DIRECTIONS[row + d];
  }
}
