import { range } from '../../math/vectors.ts';
import { periodAt, reachOf } from '../../models/diffusion.ts';
import { Lamperti } from '../../models/lamperti.ts';
import { hasSkew, type AssetModel, type Model } from '../../models/model.ts';
import type { DrawJob, WalkJob } from './loops.ts';
import type { TimeSteps } from './time-steps.ts';

/** Tables reach this many deviations, and no further in x than where any local vol has levelled off. */
const [DEVIATIONS, FURTHEST] = [5.5, 12];
/**
 * A table's length in y, in deviations of the noise. It is about 12 for an even vol, and grows where
 * the vol all but vanishes. One longer than `usual` gets more cells.
 */
const LENGTH = { usual: 100, most: 800 };

/** The time from one break to the next, in which each asset has one change of variable. */
export interface Stretch {
  middle: number;
  maps: Lamperti[];
}

/** One step of a walk. */
export interface Move {
  /** Places among the times. */
  from: number;
  to: number;
  years: number;
  stretch: Stretch;
  /** Which of the walk's dates it ends on, or −1. */
  date: number;
}

export function stretchesOf(
  model: Model,
  maturity: number,
  skewCells: number,
): (time: number) => Stretch {
  const { assets, breaks } = model;
  const ends = [...breaks.filter((time) => time < maturity), maturity];
  // A short first stretch must still hold the bumped starts.
  const horizons = ends.map((end) => Math.max(end, maturity / 50));
  const reach = ({ diffusion }: AssetModel, horizon: number): number[] =>
    reachOf(diffusion, horizon, DEVIATIONS).map((x) => Math.min(Math.max(x, -FURTHEST), FURTHEST));
  const withCells = (cells: number): Stretch[] =>
    ends.map((end, k) => {
      const middle = ((ends[k - 1] ?? 0) + end) / 2;
      return {
        middle,
        maps: assets.map((asset) => new Lamperti(asset, middle, reach(asset, horizons[k]), cells)),
      };
    });
  // Without a skew every map is a line.
  const first = withCells(hasSkew(model) ? skewCells : 1);
  const lengths = assets.map(({ diffusion }, i) =>
    diffusion.hasSkew
      ? Math.max(...first.map(({ maps }, k) => (maps[i].step * skewCells) / Math.sqrt(horizons[k])))
      : 0,
  );
  const stalled = lengths.findIndex((length) => !(length < LENGTH.most));
  if (stalled >= 0) {
    throw new RangeError(
      `The local vol of asset ${stalled + 1} all but vanishes in places, where paths cannot follow it. Look for a calendar arbitrage in its quotes, or use fdm.`,
    );
  }
  const factor = Math.ceil(Math.max(...lengths) / LENGTH.usual);
  const stretches = factor > 1 ? withCells(factor * skewCells) : first;
  return (time) => stretches[periodAt(ends, time)];
}

/** A map as lines on even cells. Each node gives up a twelfth of its bend, so the mean error is nil. */
function tableOf(map: (y: number) => number, { origin, step, xs }: Lamperti): Float32Array {
  const cells = xs.length - 1;
  const values = new Float64Array(cells + 1);
  for (let j = 0; j <= cells; j++) values[j] = map(origin + j * step);
  for (let j = 1, before = values[0]; j < cells; j++) {
    const bend = before - 2 * values[j] + values[j + 1];
    before = values[j];
    values[j] -= bend / 12;
  }
  const table = new Float32Array(2 + 2 * cells);
  table.set([origin, 1 / step]);
  for (let j = 0; j < cells; j++) {
    const slope = (table[3 + 2 * j] = Math.max((values[j + 1] - values[j]) / step, 1e-6));
    table[2 + 2 * j] = values[j] - Math.fround(slope) * (origin + j * step);
  }
  return table;
}

/** From y after one move's noise to y before the next one's, or with no next move to x. */
function tablesBetween(before: Move, after?: Move): Float32Array[] {
  return before.stretch.maps.map((from, i) => {
    const to = after?.stretch.maps[i];
    return tableOf((y) => {
      const ended = from.drifted(y, before.years / 2);
      if (!to) return from.x(ended);
      return to.drifted(from === to ? ended : to.y(from.x(ended)), after.years / 2);
    }, from);
  });
}

/** The first table is read at the start alone, so it is one line: the tangent there. */
function writeStart({ tables, starts, cells }: WalkJob, { stretch, years }: Move): void {
  stretch.maps.forEach((map, i) => {
    const yAt = (x: number): number => map.drifted(map.y(x), years / 2);
    const [x, nudge] = [starts[i], 1e-5];
    const slope = Math.fround((yAt(x + nudge) - yAt(x - nudge)) / (2 * nudge));
    tables.set([0, 0, yAt(x) - slope * x, slope], i * (2 + 2 * cells));
  });
}

/** Turns a block of motions into the assets' levels on some dates. */
export class Walk {
  readonly moves: Move[];
  readonly job: WalkJob;
  /** [date][asset] */
  readonly escrows: Float32Array;

  /** `ends` are the places among `times` at which its steps end, and `dates` are some of those. */
  constructor(
    model: Model,
    stretchAt: (time: number) => Stretch,
    { assets, paths, motions }: DrawJob,
    {
      times,
      dates,
      ends = range(times.length).slice(1),
    }: Pick<TimeSteps, 'times' | 'dates'> & { ends?: number[] },
  ) {
    const dateAt = new Map(dates.map((place, date) => [place, date]));
    const moves = ends.map((to, k): Move => {
      const from = ends[k - 1] ?? 0;
      const stretch = stretchAt((times[from] + times[to]) / 2);
      return { from, to, years: times[to] - times[from], stretch, date: dateAt.get(to) ?? -1 };
    });
    const cells = moves[0].stretch.maps[0].xs.length - 1;
    const known = new Map([['start', 0]]);
    const tables: Float32Array[] = range(assets).map(() => new Float32Array(2 + 2 * cells));
    const tableFor = (before: Move, after?: Move): number => {
      const key = [before, after]
        .map((move) => move && [move.stretch.middle, move.years.toFixed(10)])
        .join(' ');
      if (!known.has(key)) {
        known.set(key, known.size);
        tables.push(...tablesBetween(before, after));
      }
      return known.get(key)!;
    };
    const program = moves.flatMap((move, k) => [
      move.to,
      k === 0 ? 0 : tableFor(moves[k - 1], move),
      move.date < 0 ? -1 : tableFor(move),
    ]);
    const numbers = moves.flatMap(({ to, stretch }) =>
      model.assets.flatMap(({ escrow, scale }, i) => [
        stretch.maps[i].noise,
        escrow(times[to]),
        scale(times[to]),
      ]),
    );
    const joined = new Float32Array(tables.length * tables[0].length);
    tables.forEach((table, k) => joined.set(table, k * table.length));
    const rows = (): Float32Array => new Float32Array(dates.length * assets * paths);
    this.moves = moves;
    this.escrows = Float32Array.from(
      dates.flatMap((place) => model.assets.map(({ escrow }) => escrow(times[place]))),
    );
    this.job = {
      ...{ assets, paths, motions, cells, moves: moves.length, tables: joined },
      program: Int32Array.from(program),
      numbers: Float32Array.from(numbers),
      starts: new Float32Array(assets),
      logs: rows(),
      levels: rows(),
      tangents: rows(),
    };
    writeStart(this.job, moves[0]);
  }

  /** A job on the same motions with outputs of its own, which starts from other x. */
  startingAt(starts: ArrayLike<number>): WalkJob {
    const job = { ...this.job, starts: Float32Array.from(starts) };
    for (const key of ['tables', 'logs', 'levels', 'tangents'] as const)
      job[key] = job[key].slice();
    writeStart(job, this.moves[0]);
    return job;
  }
}
