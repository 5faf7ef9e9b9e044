import { describe, expect, it } from 'vitest';
import { covariance } from '../../src-main/math/covariance.ts';
import { range } from '../../src-main/math/vectors.ts';
import { PathSource } from '../../src-main/pricing/paths/path-source.ts';
import { mean as meanOf, standardError } from '../../src-main/pricing/statistics.ts';
import { uniformCorrelation } from '../../src-shared/finance/correlation.ts';

const market = {
  rate: 0.03,
  spots: [100, 50, 7],
  vols: [0.2, 0.35, 0.1],
  dividends: [0.01, 0, 0.05],
  correlation: uniformCorrelation(0.4, 3),
};

function mean(source: PathSource, value: (logSpots: Float64Array) => number) {
  const means = range(32).map((replicate) => {
    source.seek(5, replicate, 0);
    return range(128).reduce((total) => total + value(source.next()), 0) / 128;
  });
  return { value: meanOf(means), stderr: standardError(means) };
}

describe('the path source', () => {
  const uneven = [0.1, 0.15, 0.7, 1, 2.5];
  const many = range(120).map((k) => (k + 1) / 48);

  it.each([
    ['Sobol', uneven, undefined],
    ['padded', many, undefined],
    ['pseudo-random', uneven, 0],
  ])('gives %s paths the forwards and covariances of the market', (_, times, sobolDimensions) => {
    const source = new PathSource(market, times, { sobolDimensions });
    const noise = (path: Float64Array, at: number) => path[at] - source.logMedians[at];
    const last = times.length - 1;
    const forward = mean(source, (path) => Math.exp(path[last * 3 + 1]));
    expect(Math.abs(forward.value - 50 * Math.exp(0.075))).toBeLessThan(4 * forward.stderr);
    for (const [k, i, l, j] of [
      [0, 2, 0, 2],
      [1, 0, 3, 1],
      [2, 1, last, 1],
    ]) {
      const product = mean(source, (path) => noise(path, k * 3 + i) * noise(path, l * 3 + j));
      const expected = covariance(market)[i][j] * times[k];
      expect(Math.abs(product.value - expected)).toBeLessThan(4 * product.stderr);
    }
  });

  it('is far closer than pseudo-random paths on a smooth payoff', () => {
    const average = (path: Float64Array) => path.reduce((total, x) => total + Math.exp(x), 0);
    const [sobol, pseudo] = [undefined, 0].map(
      (sobolDimensions) =>
        mean(new PathSource(market, uneven, { sobolDimensions }), average).stderr,
    );
    expect(sobol).toBeLessThan(pseudo / 4);
  });

  it('gives the same path wherever a run starts', () => {
    const source = new PathSource(market, many);
    source.seek(1, 2, 0);
    const seventh = range(7).map(() => [...source.next()])[6];
    source.seek(1, 2, 6);
    expect([...source.next()]).toEqual(seventh);
    source.seek(1, 3, 6);
    expect([...source.next()]).not.toEqual(seventh);
  });

  it('follows the forwards when nothing has a vol', () => {
    const source = new PathSource({ ...market, vols: [0, 0, 0] }, uneven);
    source.seek(1, 0, 0);
    expect(Math.exp(source.next()[9])).toBeCloseTo(100 * Math.exp(0.02), 10);
  });
});
