// Exposure by nested simulation: the date rule carries each trade along an outer path, and inner
// paths then price what is left of it. It uses no regression. Nobody may have a choice.
// The outer paths are those of `exposure` on as many, so that their noise hides no difference.
import { range, sum } from '../src-main/math/vectors.ts';
import { datesOf } from '../src-main/pricing/paths/payments.ts';
import { price } from '../src-main/pricing/price.ts';
import { isDecided, withoutStanding } from '../src-main/pricing/standing.ts';
import { mean } from '../src-main/pricing/statistics.ts';
import { REPLICATES, valuesOnCommonPaths } from '../src-main/risk/common-paths.ts';
import { Visits } from '../src-main/risk/exposure/trade-paths.ts';
import type { Portfolio, Position } from '../src-main/risk/portfolio.ts';
import type { ExposureProfile } from '../src-shared/api/risk.ts';
import { marketOfAssets } from '../src-shared/finance/market.ts';
import type { Problem } from '../src-shared/finance/problem.ts';
import { isNote } from '../src-shared/finance/products.ts';
import { RISK_FACTORS } from '../src-shared/finance/risk-factors.ts';
import { livedThrough } from '../src-shared/finance/standing.ts';
import { unitProblem } from '../src-shared/finance/unit-problem.ts';

export interface Nesting {
  /** At least 2,048, and a power of two. */
  outer: number;
  inner: number;
  level: number;
}

const rounded = (time: number): number => Number(time.toFixed(10));

function datesUntil({ problem: { option } }: Position, until: number): number[] {
  const own = isNote(option)
    ? option.observations.times
    : (option.averaging?.times ?? [option.maturity]);
  return [...own.map(rounded).filter((time) => time < until), until];
}

/** A position's value at `until` on each outer path, for a quantity of 1. */
async function valuesOf(
  position: Position,
  until: number,
  spotsAt: (time: number, path: number) => number[],
  { outer, inner }: Nesting,
): Promise<number[]> {
  const dates = datesUntil(position, until);
  const values: number[] = [];
  const going: { problem: Problem; path: number }[] = [];
  for (let path = 0; path < outer; path++) {
    let [{ problem }, paid] = [position, 0];
    dates.forEach((time, k) => {
      const spots = spotsAt(time, path);
      const market = RISK_FACTORS.spot.moved(problem.market, (_, i) => spots[position.assets[i]]);
      // A note that has just ended still holds its last payment, and one that ended before pays it now.
      const hadEnded = problem.option.maturity === 0;
      ({ problem, paid } = livedThrough(
        { ...problem, market: hadEnded ? problem.market : market },
        time - (dates[k - 1] ?? 0),
      ));
      if (hadEnded) paid = 0;
    });
    values[path] = paid * (problem.option.notional ?? 1);
    if (!isDecided(problem.option)) going.push({ problem: withoutStanding(problem), path });
    else values[path] += (await price({ problem, settings: { method: 'exact' } })).valuation.price;
  }
  for (const group of Map.groupBy(going, ({ problem }) =>
    JSON.stringify(problem.option),
  ).values()) {
    const others = group.map(({ problem }) => ({
      problem: unitProblem(problem),
      movesSpotsAlone: true,
    }));
    const [, ...inners] = valuesOnCommonPaths(others[0].problem, others, inner, position.seed);
    group.forEach(
      ({ problem, path }, k) => (values[path] += (problem.option.notional ?? 1) * mean(inners[k])),
    );
  }
  return values;
}

export async function nestedExposure(
  { market, positions }: Portfolio,
  times: number[],
  nesting: Nesting,
): Promise<ExposureProfile> {
  const held = [...new Set(positions.flatMap(({ assets }) => assets))].sort((a, b) => a - b);
  const dates = positions.flatMap(({ problem }) => datesOf(problem).times);
  const visits = new Visits(marketOfAssets(market, held), [...times, ...dates]);
  const size = visits.source.paths;
  const blocks = range(REPLICATES).flatMap((replicate) =>
    range(nesting.outer / REPLICATES / size).map((block) =>
      visits.source.levels(positions[0].seed, replicate, block * size).slice(),
    ),
  );
  const spotsAt = (time: number, path: number): number[] => {
    const at = visits.rowOf(time + 1e-9) + (path % size);
    return market.spots.map((_, i) => blocks[Math.floor(path / size)][at + held.indexOf(i) * size]);
  };
  const profile: ExposureProfile = { expected: [], expectedNegative: [], potential: [] };
  for (const time of times) {
    const each: number[][] = [];
    for (const position of positions) each.push(await valuesOf(position, time, spotsAt, nesting));
    const netted = range(nesting.outer).map((path) =>
      sum(positions.map(({ quantity }, t) => quantity * each[t][path])),
    );
    profile.expected.push(mean(netted.map((value) => Math.max(value, 0))));
    profile.expectedNegative.push(mean(netted.map((value) => Math.min(value, 0))));
    profile.potential.push(
      Math.max(netted.sort((a, b) => a - b)[Math.ceil(nesting.level * nesting.outer) - 1], 0),
    );
  }
  return profile;
}

/** The largest gap between two profiles of one kind, as a share of the second's peak. */
export function worstGap(found: number[], truth: number[]): number {
  const peak = Math.max(...truth.map(Math.abs));
  return Math.max(...found.map((value, k) => Math.abs(value - truth[k]))) / (peak || 1);
}
