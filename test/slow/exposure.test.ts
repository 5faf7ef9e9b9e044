import { expect, test } from 'vitest';
import { nestedExposure, worstGap } from '../../bench/nested-exposure.ts';
import { INDEX_SKEW, ssviSurface } from '../../bench/quoted-markets.ts';
import { exposure } from '../../src-main/risk/exposure/profile.ts';
import { here, marked, market, note } from '../books/support.ts';

test.each([
  ['flat vols', market.vols],
  ['a surface', [ssviSurface(INDEX_SKEW), 0.3, 0.25]],
])('on %s, notes and an average, netted, agree with nested simulation', async (_, vols) => {
  const averaged = {
    type: 'basket',
    weights: [1, 2],
    strike: 200,
    maturity: 1,
    averaging: { every: 0.25 },
  };
  const run = await marked({
    market: { ...market, vols },
    trades: [
      { assets: ['A', 'B'], option: note([104, 55]) },
      { assets: ['C'], quantity: -0.8, option: note([215]) },
      { assets: ['A', 'B'], quantity: -0.01, option: averaged },
    ],
    methods: [{ method: 'mc', paths: 1024 }],
  });
  const times = [182 / 365, 0.7];
  const report = await exposure(run.portfolio(), { times, paths: 2048, level: 0.95 }, here);
  const nested = await nestedExposure(run.portfolio(), times, {
    outer: 2048,
    inner: 512,
    level: 0.95,
  });
  for (const key of Object.keys(nested))
    expect(worstGap(report[key], nested[key]), key).toBeLessThan(0.02);
});
