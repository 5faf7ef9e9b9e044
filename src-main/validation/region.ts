// Points all over a network's region, in the states that a note really reaches there.
import type { Place } from '../../src-shared/api/network-check.ts';
import { stateToday } from '../../src-shared/finance/products.ts';
import type { StoredNetwork } from '../../src-shared/finance/network.ts';
import type { NoteState } from '../../src-shared/finance/problem.ts';
import { Random } from '../math/random.ts';
import { range, transpose } from '../math/vectors.ts';
import { levelAt, xAt } from '../models/model.ts';
import type { SamplePaths } from './sample-paths.ts';

/**
 * Paths all leave from today's spots, so each point also gets the scatter of this share of a life.
 * The paper's recipe trains on the paths alone.
 */
const HEAD_START = { paper: 0.003, tuned: 0.05 };
/** The region leaves out this share of each asset's levels, at either end. */
const TAIL = 0.0025;

/** Tells whether a path has every asset within the region, at a moment. */
function insideTest(paths: SamplePaths): (path: number, moment: number) => boolean {
  const skipped = Math.floor(TAIL * paths.count);
  const limits = paths.moments.map((_, moment) =>
    transpose(range(paths.count).map((path) => paths.spots(path, moment))).map((levels) => {
      const sorted = Float64Array.from(levels).sort();
      return [sorted[skipped], sorted[paths.count - 1 - skipped]];
    }),
  );
  return (path, moment) =>
    paths
      .spots(path, moment)
      .every((spot, i) => spot >= limits[moment][i][0] && spot <= limits[moment][i][1]);
}

/** For each moment before maturity, a note's state once it is past, up to any call. */
function statesAlong(paths: SamplePaths, path: number): NoteState[] {
  let state = stateToday(paths.problem.option);
  const states: NoteState[] = [];
  for (const [moment, { event }] of paths.moments.slice(0, -1).entries()) {
    if (event && event.kind !== 'exercise') {
      const { next } = event.settle(paths.level(paths.spots(path, moment)), state);
      if (typeof next === 'string') break;
      state = next;
    }
    states.push(state);
  }
  return states;
}

/** Today's point comes first. The rest are in random order, so any first few are a fair sample. */
export function regionPlaces(
  { form }: StoredNetwork,
  paths: SamplePaths,
  count: number,
  seed: number,
): Place[] {
  const { moments, model, problem } = paths;
  const random = new Random(seed);
  const pick = (choices: number): number => Math.floor(random.uniform() * choices);
  const states = range(paths.count).map((path) => statesAlong(paths, path));
  const isInside = insideTest(paths);
  const headStart = HEAD_START[form === 'raw' || form === 'standardized' ? 'paper' : 'tuned'];
  const early = moments.findIndex(({ time }) => time >= headStart * problem.option.maturity);
  const places = [paths.place(0, problem.market.spots, states[0][0])];
  while (places.length < count) {
    const [path, moment] = [pick(paths.count), pick(moments.length - 1)];
    const { time, event } = moments[moment];
    // On an observation a price has two values: before its payment, and after it.
    if (moment >= states[path].length || (event && event.kind !== 'exercise')) continue;
    const other = pick(paths.count);
    if (!isInside(path, moment) || !isInside(other, early)) continue;
    const scattered = paths.spots(other, early);
    const spots = paths.spots(path, moment).map((spot, i) => {
      const asset = model.assets[i];
      const x = xAt(asset, time, spot) + xAt(asset, moments[early].time, scattered[i]);
      return Number(levelAt(asset, time, x).toPrecision(6));
    });
    if (spots.every((spot) => spot > 0))
      places.push(paths.place(moment, spots, states[path][moment]));
  }
  return places;
}
