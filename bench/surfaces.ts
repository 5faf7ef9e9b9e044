// How closely and how quickly a local vol is fitted: to clean quotes, a published table and a chain.
import { readFileSync } from 'node:fs';
import { fitOf } from '../src-main/models/local-vol/quoted-surface.ts';
import { describeFit } from '../src-main/quotes/fit-view.ts';
import { readSurfaceFile } from '../src-main/quotes/surface.ts';
import { parseProblem } from '../src-shared/experiment/experiment-schema.ts';
import type { Market } from '../src-shared/finance/market.ts';
import { chainText, INDEX_CHAIN, inventedChain, shareInside } from './invented-chain.ts';
import { INDEX_SKEW, ssviSurface, ssviVol } from './quoted-markets.ts';
import { secondsFor } from './workbench-timing.ts';

const EXPIRIES = [
  1 / 52,
  1 / 26,
  1 / 12,
  1 / 6,
  0.25,
  1 / 3,
  0.5,
  0.75,
  1,
  1.25,
  1.5,
  2,
  2.5,
  3,
  4,
  5,
  7,
  10,
];

const marketOf = (market: unknown): Market =>
  parseProblem({ market, option: { type: 'basket', strike: 100, maturity: 1 } }).market;

function report(name: string, market: Market): void {
  const start = performance.now();
  const { count, rms, worst } = fitOf(market, 0);
  const seconds = (performance.now() - start) / 1000;
  const local = describeFit(market, 0).smiles.flatMap(({ localVol }) => localVol.vols);
  const [low, high] = [Math.min(...local), Math.max(...local)].map((vol) => (100 * vol).toFixed(0));
  console.log(
    `${name}: ${count} quotes in ${seconds.toFixed(2)} s, missed by ${(1e4 * rms).toFixed(2)} bp RMS ` +
      `and ${(1e4 * worst).toFixed(1)} at worst; local vol ${low}% to ${high}%`,
  );
}

export async function run(): Promise<void> {
  for (const [k, vol] of [0.2, 0.12, 0.45].entries()) {
    const vols = [ssviSurface({ ...INDEX_SKEW, vol }, 100, 0, EXPIRIES)];
    report(
      `Invented, ${100 * vol}% vol${k === 0 ? ', the first of its process' : ''}`,
      marketOf({ rate: 0, spots: [100], vols }),
    );
  }
  const published = readFileSync(
    new URL('../test/quotes/published-surface.json', import.meta.url),
    'utf8',
  );
  report('Andreasen and Huge, SX5E', marketOf(JSON.parse(published).market));

  const steep = { vol: 0.12, rho: -0.8, eta: 1.1, gamma: 0.5 };
  const plans = [
    INDEX_CHAIN,
    { ...INDEX_CHAIN, seed: 2, spread: 0.001, volAt: ssviVol.bind(null, steep) },
  ];
  for (const plan of plans) {
    const rows = inventedChain(plan);
    const file = { name: '', bytes: Buffer.from(chainText(rows)) };
    let inside = 0;
    const seconds = await secondsFor(async () => {
      inside = shareInside(rows, (await readSurfaceFile(file, { date: plan.date })).view!, plan);
    });
    console.log(
      `An invented chain of ${rows.length} rows with half spreads of ${100 * plan.spread}%: read and fitted in ` +
        `${seconds.toFixed(1)} s, with ${(100 * inside).toFixed(1)}% of its liquid quotes between bid and ask`,
    );
  }
}
