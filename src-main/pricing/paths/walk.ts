import { range } from '../../math/vectors.ts';
import { periodAt, reachOf } from '../../models/diffusion.ts';
import { Lamperti } from '../../models/lamperti.ts';
import { hasSkew, type AssetModel, type Model } from '../../models/model.ts';
import type { DrawJob, WalkJob } from './loops.ts';
import type { TimeSteps } from './time-steps.ts';

/** Of a table under a skew. Without one, every map is a line. */
const CELLS = 256;
const DEVIATIONS = 5.5;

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

export function stretchesOf(model: Model, maturity: number): (time: number) => Stretch {
  const { assets, breaks } = model;
  const ends = [...breaks.filter((time) => time < maturity), maturity];
  const cells = hasSkew(model) ? CELLS : 1;
  const stretches = ends.map((end, k) => {
    const middle = ((ends[k - 1] ?? 0) + end) / 2;
    // A short first stretch must still hold the bumped starts.
    const reach = (asset: AssetModel): number[] =>
      reachOf(asset.diffusion, Math.max(end, maturity / 50), DEVIATIONS);
    return {
      middle,
      maps: assets.map((asset) => new Lamperti(asset, middle, reach(asset), cells)),
    };
  });
  return (time) => stretches[periodAt(ends, time)];
}

/** A map as lines on even cells. Each node gives up a twelfth of its bend, so the mean error is nil. */
function tableOf(
  map: (y: number) => number,
  origin: number,
  step: number,
  cells: number,
): Float32Array {
  const exact = Float64Array.from({ length: cells + 1 }, (_, j) => map(origin + j * step));
  const values = exact.map((value, j) =>
    j === 0 || j === cells ? value : value - (exact[j - 1] - 2 * value + exact[j + 1]) / 12,
  );
  const table = new Float32Array(2 + 2 * cells);
  table.set([origin, 1 / step]);
  for (let j = 0; j < cells; j++) {
    const slope = (table[3 + 2 * j] = Math.max((values[j + 1] - values[j]) / step, 1e-6));
    table[2 + 2 * j] = values[j] - Math.fround(slope) * (origin + j * step);
  }
  return table;
}

/** From y after one move's noise to y before the next one's. With no move before, it starts from x. */
function tablesBetween(
  before: Move | undefined,
  after: Move | undefined,
  cells: number,
): Float32Array[] {
  const years = (move?: Move): number => (move?.years ?? 0) / 2;
  return (before ?? after)!.stretch.maps.map((_, i) => {
    const [from, to] = [before?.stretch.maps[i], after?.stretch.maps[i]];
    const map = (y: number): number => {
      const ended = from ? from.drifted(y, years(before)) : y;
      if (from === to) return to!.drifted(ended, years(after));
      const x = from ? from.x(ended) : ended;
      return to ? to.drifted(to.y(x), years(after)) : x;
    };
    if (from) return tableOf(map, from.origin, from.step, cells);
    // Today lies in the middle of a narrow cell, whose slope is then the true one.
    const step = (to!.xs[cells] - to!.xs[0]) / cells / 2;
    return tableOf(map, -step * (Math.floor(cells / 2) + 0.5), step, cells);
  });
}

/** Turns a block of motions into the assets' levels on some dates. */
export class Walk {
  readonly moves: Move[];
  readonly job: WalkJob;
  /** [date][asset] */
  readonly scales: Float64Array;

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
    const known = new Map<string, number>();
    const tables: Float32Array[] = [];
    const tableFor = (before?: Move, after?: Move): number => {
      const key = [before, after]
        .map((move) => move && [move.stretch.middle, move.years.toFixed(10)])
        .join(' ');
      if (!known.has(key)) {
        known.set(key, known.size);
        tables.push(...tablesBetween(before, after, cells));
      }
      return known.get(key)!;
    };
    const program = moves.flatMap((move, k) => [
      move.to,
      tableFor(moves[k - 1], move),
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
    this.scales = Float64Array.from(
      dates.flatMap((place) => model.assets.map(({ scale }) => scale(times[place]))),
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
  }

  /** A job with the same tables and its own outputs, which starts from other x. */
  startingAt(starts: number[]): WalkJob {
    const { logs, levels, tangents } = this.job;
    return {
      ...this.job,
      starts: Float32Array.from(starts),
      logs: logs.slice(),
      levels: levels.slice(),
      tangents: tangents.slice(),
    };
  }

  /** A job with the same outputs, which also records every step. */
  traced(): WalkJob & { trace: Float32Array } {
    const { moves, assets, paths } = this.job;
    return { ...this.job, trace: new Float32Array(2 * moves * assets * paths) };
  }
}
