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

function uniformOf(sources: Int32Array, at: number, index: number): number {
  if (!sources[at])
    return ((mix(mix((index + sources[at + 1]) | 0) ^ sources[at + 2]) >>> 0) + 0.5) / 2 ** 32;
  let word = 0;
  for (let bit = 0; index >>> bit; bit++) if ((index >>> bit) & 1) word ^= sources[at + 3 + bit];
  return scrambled(word, sources[at + 1], sources[at + 2]);
}

/** What kernel/paths.h does, for a machine with no compiler, and for checking it. */
export const PLAIN_LOOPS: PathLoops = {
  drawMotions(
    { assets, factors, steps, paths, sources, links, weights, loadings, normals, motions },
    first,
  ) {
    for (let s = 0; s < steps; s++) {
      for (let p = 0; p < paths; p++) {
        for (let f = 0; f < factors; f++) {
          normals[f] = normalQuantile(
            uniformOf(sources, (s * factors + f) * SOURCE_WORDS, first + p),
          );
        }
        for (let i = 0; i < assets; i++) {
          const place = (link: number): number => (links[3 * s + link] * assets + i) * paths + p;
          let value = weights[3 * s] * motions[place(1)] + weights[3 * s + 1] * motions[place(2)];
          for (let f = 0; f < factors; f++)
            value += weights[3 * s + 2] * loadings[i * factors + f] * normals[f];
          motions[place(0)] = value;
        }
      }
    }
  },

  walkPaths(job) {
    const { assets, paths, cells, program, numbers, tables, motions, trace } = job;
    const cellOf = (table: number, i: number, y: number): number => {
      const at = (table * assets + i) * (2 + 2 * cells);
      return (
        at + 2 + 2 * Math.min(Math.max(Math.floor((y - tables[at]) * tables[at + 1]), 0), cells - 1)
      );
    };
    for (let i = 0; i < assets; i++) {
      for (let p = 0; p < paths; p++) {
        let [y, tangent, before, written] = [job.starts[i], 1, 0, i * paths + p];
        for (let m = 0; m < job.moves; m++) {
          const own = m * assets + i;
          const after = motions[(program[3 * m] * assets + i) * paths + p];
          let cell = cellOf(program[3 * m + 1], i, y);
          y = tables[cell] + tables[cell + 1] * y;
          tangent *= tables[cell + 1];
          if (trace) [trace[2 * own * paths + p], trace[(2 * own + 1) * paths + p]] = [y, tangent];
          y += numbers[3 * own] * (after - before);
          before = after;
          if (program[3 * m + 2] < 0) continue;
          cell = cellOf(program[3 * m + 2], i, y);
          const x = (job.logs[written] = tables[cell] + tables[cell + 1] * y);
          job.levels[written] =
            numbers[3 * own + 1] + numbers[3 * own + 2] * Math.exp(Math.min(x, 60));
          job.tangents[written] = tangent * tables[cell + 1];
          written += assets * paths;
        }
      }
    }
  },
};

export function pathLoops(): PathLoops {
  return (loadAddon() as (Addon & PathLoops) | undefined) ?? PLAIN_LOOPS;
}
