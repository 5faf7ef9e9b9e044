// Points all over a network's region, in the states that a note really reaches there.
import type { Place } from '../../src-shared/api/network-check.ts';
import { stateToday } from '../../src-shared/finance/events.ts';
import type { NoteState } from '../../src-shared/finance/problem.ts';
import { Random } from '../math/random.ts';
import { range } from '../math/vectors.ts';
import { levelAt, xAt } from '../models/model.ts';
import type { SamplePaths } from './sample-paths.ts';

/** Paths all leave from today's spots, so each point also gets the scatter of this share of a life. */
const HEAD_START = 0.05;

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
export function regionPlaces(paths: SamplePaths, count: number, seed: number): Place[] {
  const { moments, model, problem } = paths;
  const random = new Random(seed);
  const pick = (choices: number): number => Math.floor(random.uniform() * choices);
  const states = range(paths.count).map((path) => statesAlong(paths, path));
  const early = moments.findIndex(({ time }) => time >= HEAD_START * problem.option.maturity);
  const places = [paths.place(0, problem.market.spots, states[0][0])];
  while (places.length < count) {
    const [path, moment] = [pick(paths.count), pick(moments.length - 1)];
    const { time, event } = moments[moment];
    // On an observation a price has two values: before its payment, and after it.
    if (moment >= states[path].length || (event && event.kind !== 'exercise')) continue;
    const scattered = paths.spots(pick(paths.count), early);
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
