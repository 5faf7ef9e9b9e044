// The two hot loops of the path engine. Every row holds one number for each path of a block.
import { normalQuantile } from '../../math/normal.ts';
import { mix } from '../../math/random.ts';
import { scrambled } from '../../math/sobol.ts';
import { loadAddon, type Addon } from '../../network/engines/addon.ts';

/** Whether the coordinate is Sobol's, its two keys, and then its 32 direction numbers. */
export const SOURCE_WORDS = 35;

export interface DrawJob {
  assets: number;
  factors: number;
  steps: number;
  /** A power of two from 16 to 256. */
  paths: number;
  /** [step][factor][SOURCE_WORDS] */
  sources: Int32Array;
  /** [step]: a bridge step's date, left and right, and then its two weights and its deviation. */
  links: Int32Array;
  weights: Float32Array;
  /** [asset][factor] */
  loadings: Float32Array;
  /** Scratch: [factor][path] */
  normals: Float32Array;
  /** Written: [time][asset][path]. The first time is today, and stays 0. */
  motions: Float32Array;
}

/** A move looks y up in a table and adds noise. On a date, a second table gives x. */
export interface WalkJob extends Pick<DrawJob, 'assets' | 'paths' | 'motions'> {
  moves: number;
  cells: number;
  /** [move]: the time at which it ends, its table, and the table of its date or −1. */
  program: Int32Array;
  /** [move][asset]: the noise's factor, and on a date the escrow and the scale. */
  numbers: Float32Array;
  /** [table][asset]: the first node, 1 / a cell's width, and then each cell's intercept and slope. */
  tables: Float32Array;
  /** [asset]: x today. */
  starts: Float32Array;
  /** Written, as [date][asset][path]: x, the level, and the derivative of x in its start. */
  logs: Float32Array;
  levels: Float32Array;
  tangents: Float32Array;
  /** Written if given: [move][asset][y before the noise, its derivative in the start][path] */
  trace?: Float32Array;
}

export interface PathLoops {
  /** `first` is the number of the block's first path, and a multiple of its size. */
  drawMotions(job: DrawJob, first: number, instructionSet?: string): void;
  walkPaths(job: WalkJob, instructionSet?: string): void;
}

/** One coordinate of the points from `first` on. Sobol's words are built by doubling, as in the kernel. */
function fillNormals(source: Int32Array, first: number, out: Float32Array): void {
  const [isSobol, key, otherKey] = source;
  const words = new Int32Array(out.length);
  for (let bit = 0; first >>> bit; bit++) if ((first >>> bit) & 1) words[0] ^= source[3 + bit];
  for (let p = 0; p < out.length; p++) {
    const top = 31 - Math.clz32(p);
    if (p > 0) words[p] = words[p - (1 << top)] ^ source[3 + top];
    const uniform = isSobol
      ? scrambled(words[p], key, otherKey)
      : ((mix(mix((first + p + key) | 0) ^ otherKey) >>> 0) + 0.5) / 2 ** 32;
    out[p] = normalQuantile(uniform);
  }
}

/** Where the intercept and the slope under y are, in the table that starts at `at`. */
function cellOf(tables: Float32Array, at: number, cells: number, y: number): number {
  const place = (y - tables[at]) * tables[at + 1];
  return at + 2 + 2 * (place > 0 ? (place < cells ? place | 0 : cells - 1) : 0);
}

/** What kernel/paths.h does, for a machine with no compiler, and for checking it. */
export const PLAIN_LOOPS: PathLoops = {
  drawMotions(
    { assets, factors, steps, paths, sources, links, weights, loadings, normals, motions },
    first,
  ) {
    for (let s = 0; s < steps; s++) {
      for (let f = 0; f < factors; f++)
        fillNormals(
          sources.subarray((s * factors + f) * SOURCE_WORDS),
          first,
          normals.subarray(f * paths, (f + 1) * paths),
        );
      for (let i = 0; i < assets; i++) {
        const [middle, left, right] = [0, 1, 2].map(
          (link) => (links[3 * s + link] * assets + i) * paths,
        );
        for (let p = 0; p < paths; p++) {
          let noise = 0;
          for (let f = 0; f < factors; f++)
            noise += loadings[i * factors + f] * normals[f * paths + p];
          motions[middle + p] =
            weights[3 * s] * motions[left + p] +
            weights[3 * s + 1] * motions[right + p] +
            weights[3 * s + 2] * noise;
        }
      }
    }
  },

  walkPaths({
    assets,
    paths,
    moves,
    cells,
    program,
    numbers,
    tables,
    starts,
    motions,
    logs,
    levels,
    tangents,
    trace,
  }) {
    const [ys, slopes] = [new Float64Array(paths), new Float64Array(paths)];
    for (let i = 0; i < assets; i++) {
      ys.fill(starts[i]);
      slopes.fill(1);
      for (let m = 0, before = i * paths, written = i * paths; m < moves; m++) {
        const own = m * assets + i;
        const after = (program[3 * m] * assets + i) * paths;
        const [step, date] = [1, 2].map((k) => (program[3 * m + k] * assets + i) * (2 + 2 * cells));
        for (let p = 0; p < paths; p++) {
          const cell = cellOf(tables, step, cells, ys[p]);
          const drifted = tables[cell] + tables[cell + 1] * ys[p];
          ys[p] = drifted + numbers[3 * own] * (motions[after + p] - motions[before + p]);
          slopes[p] *= tables[cell + 1];
          if (!trace) continue;
          trace[2 * own * paths + p] = drifted;
          trace[(2 * own + 1) * paths + p] = slopes[p];
        }
        before = after;
        if (date < 0) continue;
        for (let p = 0; p < paths; p++) {
          const cell = cellOf(tables, date, cells, ys[p]);
          const x = (logs[written + p] = tables[cell] + tables[cell + 1] * ys[p]);
          levels[written + p] =
            numbers[3 * own + 1] + numbers[3 * own + 2] * Math.exp(Math.min(x, 60));
          tangents[written + p] = slopes[p] * tables[cell + 1];
        }
        written += assets * paths;
      }
    }
  },
};

export function pathLoops(): PathLoops {
  return (loadAddon() as (Addon & PathLoops) | undefined) ?? PLAIN_LOOPS;
}
