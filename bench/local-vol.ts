// The example note on three surfaces by `mc`, and its paths beside Numba's and QuantLib's.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { range } from '../src-main/math/vectors.ts';
import { xAt } from '../src-main/models/model.ts';
import { PathEngine } from '../src-main/pricing/paths/engine.ts';
import { price } from '../src-main/pricing/price.ts';
import { plainContext } from '../src-main/pricing/solver.ts';
import { parseProblem } from '../src-shared/experiment/experiment-schema.ts';
import { riskMeasuresOf, type RiskMeasure } from '../src-shared/finance/measures.ts';
import { unitProblem } from '../src-shared/finance/unit-problem.ts';
import { timed } from './paths-support.ts';

interface Speed {
  name: string;
  /** Of one path. */
  seconds: number;
  put: number;
}

const example = join(import.meta.dirname, '../examples/autocallable-smile.json');
const { market, option } = JSON.parse(readFileSync(example, 'utf8'));
const problem = unitProblem(parseProblem({ market, option }));

async function priceAndRisk(): Promise<void> {
  const priced = async (measures: RiskMeasure[], threads: number): Promise<{ text: string }> => {
    const { valuation } = await price(
      { problem, settings: { method: 'mc' }, measures },
      plainContext(1, threads),
    );
    const { stderr, settings } = valuation;
    return {
      text: `${valuation.price.toFixed(5)} ± ${(1e4 * stderr!.price).toFixed(2)} bp, on ${settings?.paths} paths of ${settings?.timeSteps} steps`,
    };
  };
  const start = performance.now();
  const { text } = await priced([], 2);
  console.log(
    `The note: ${text}, in ${((performance.now() - start) / 1000).toFixed(2)} s on two threads with its fits`,
  );
  const plain = await timed(() => priced([], 1));
  const risk = await timed(() => priced(riskMeasuresOf('all', problem.market), 1));
  console.log(
    `One core: ${plain.seconds.toFixed(2)} s with Δ, Γ and Θ, and ${(risk.seconds / plain.seconds).toFixed(1)} times that with every measure`,
  );
}

/** As the peers are timed: the quickest of several rounds. */
async function ourSpeed(engine: PathEngine): Promise<Speed> {
  const { paths, model } = engine;
  const [count, assets] = [2 ** 17, model.assets.length];
  const meanPut = (replicate: number): { put: number } => {
    let total = 0;
    for (let first = 0; first < count; first += paths) {
      const levels = engine.levels(1, replicate, first);
      for (let at = levels.length - paths; at < levels.length; at++) {
        let put = 0;
        for (let i = 0; i < assets; i++) put = Math.max(put, 1 - levels[at - i * paths]);
        total += put;
      }
    }
    return { put: total / count };
  };
  const rounds = [];
  for (const replicate of range(8)) rounds.push(await timed(() => meanPut(replicate)));
  return {
    name: 'Ours',
    seconds: Math.min(...rounds.map((it) => it.seconds)) / count,
    put: rounds[0].put,
  };
}

function peerSpeeds(
  python: string,
  { model, steps: { times }, walk: { job } }: PathEngine,
): Speed[] {
  const levels = range(200).map((k) => Math.exp((k - 150) / 40));
  const request = {
    ...{
      times,
      levels,
      cells: job.cells,
      correlation: model.correlation,
      rate: problem.market.rate,
    },
    ...{ program: [...job.program], numbers: [...job.numbers], tables: [...job.tables] },
    assets: model.assets.map((asset, i) => ({
      yield: problem.market.dividends[i],
      vols: levels.map((level) =>
        times.slice(0, -1).map((time) => asset.diffusion.vol(time, xAt(asset, time, level))),
      ),
    })),
  };
  const script = join(import.meta.dirname, 'local-vol-peers.py');
  return JSON.parse(
    execFileSync(python, [script], { input: JSON.stringify(request), encoding: 'utf8' }),
  );
}

export async function run(): Promise<void> {
  await priceAndRisk();
  const engine = new PathEngine({ problem });
  const python = process.env.SDBS_BENCH_PYTHON;
  const ours = await ourSpeed(engine);
  console.log(`Paths of ${engine.walk.moves.length} steps on three assets, on one core:`);
  for (const { name, seconds, put } of [ours, ...(python ? peerSpeeds(python, engine) : [])]) {
    console.log(
      `${name}: ${(1e9 * seconds).toFixed(0)} ns a path, ${(seconds / ours.seconds).toFixed(1)} times ours. A worst-of put's mean payoff is ${put.toFixed(4)}`,
    );
  }
  if (!python)
    console.log('The peers are skipped: set SDBS_BENCH_PYTHON to a Python that has them.');
}
