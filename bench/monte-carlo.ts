// Monte Carlo's rate on European options, and its Δ of notes beside bumped paths. One thread.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { norm, range } from '../src-main/math/vectors.ts';
import { parseFlatProblem } from '../src-shared/experiment/experiment-schema.ts';
import { FLAT_MEASURES } from '../src-shared/finance/measures.ts';
import type { Note, FlatProblem } from '../src-shared/finance/problem.ts';
import { unitProblem } from '../src-shared/finance/unit-problem.ts';
import { EXCHANGE } from './baselines-support.ts';
import { bumpedNote } from './bumped-note.ts';
import { evenMarket, timed, timedPrice } from './paths-support.ts';

async function european(): Promise<void> {
  const basket = (assets: number): FlatProblem =>
    parseFlatProblem({
      market: evenMarket(assets, 0.3, 0, 0.4),
      option: {
        type: 'basket',
        weights: range(assets).map(() => 1 / assets),
        strike: 100,
        maturity: 1,
      },
    });
  const cases = {
    exchange: EXCHANGE,
    'basket of 2': basket(2),
    'basket of 4': basket(4),
    'basket of 10': basket(10),
  };
  for (const [name, problem] of Object.entries(cases)) {
    for (const sampler of ['pseudo', 'sobol'] as const) {
      const paths =
        2 ** ((sampler === 'sobol' ? 24 : 25) - Math.ceil(Math.log2(problem.market.spots.length)));
      const plain = await timedPrice(problem, { method: 'mc', sampler, paths });
      const full = await timedPrice(problem, { method: 'mc', sampler, paths }, FLAT_MEASURES);
      const rate = (paths / plain.seconds / 1e6).toFixed(1);
      const risk = (full.seconds / plain.seconds).toFixed(2);
      console.log(
        `${name}, ${sampler}: ${rate} M paths/s in ${plain.seconds.toFixed(2)} s, all risk ${risk} times as long`,
      );
    }
  }
}

function example(name: string, terms: object = {}, market: object = {}): FlatProblem<Note> {
  const text = readFileSync(join(import.meta.dirname, '../examples', `${name}.json`), 'utf8');
  const file = JSON.parse(text) as { market: object; option: object };
  const problem = parseFlatProblem({
    market: { ...file.market, ...market },
    option: { ...file.option, ...terms },
  });
  return unitProblem(problem as FlatProblem<Note>);
}

async function notes(): Promise<void> {
  const monthly = { maturity: '10Y', observations: { every: '1M' }, autocall: 1, coupon: 0.007 };
  const ten = { ...evenMarket(10, 0.25, 0.02, 0.6), names: undefined };
  const cases: [string, FlatProblem<Note>, number][] = [
    ['autocallable', example('autocallable'), 2 ** 18],
    ['with a daily knock-in', example('autocallable', { knockInObserved: 'daily' }), 2 ** 14],
    ['on ten assets', example('autocallable', {}, ten), 2 ** 17],
    ['with 120 observations', example('autocallable', monthly), 2 ** 14],
    ['reverse convertible', example('reverse-convertible'), 2 ** 15],
  ];
  for (const [name, problem, paths] of cases) {
    const ours = await timedPrice(problem, { method: 'mc', paths });
    const full = await timedPrice(problem, { method: 'mc', paths: paths / 2 }, FLAT_MEASURES);
    bumpedNote(problem, paths / 16);
    const bumped = await timed(() => bumpedNote(problem, paths / 2));
    const error = norm(ours.stderr?.delta.map(Number) ?? []);
    // The error of pseudo-random paths falls as the root of the time.
    const rival = norm(bumped.deltaStderr) * Math.sqrt(bumped.seconds / ours.seconds);
    console.log(
      `${name}: ${paths} paths in ${ours.seconds.toFixed(2)} s, all risk ${((2 * full.seconds) / ours.seconds).toFixed(2)} times as long, ` +
        `price ± ${((ours.stderr?.price ?? NaN) * 1e4).toFixed(2)} bp, ` +
        `Δ ± ${((100 * error) / norm(ours.delta.map(Number))).toFixed(2)}%, bumping ${(rival / error).toFixed(1)} times that`,
    );
  }
}

export async function run(): Promise<void> {
  await european();
  await notes();
}
