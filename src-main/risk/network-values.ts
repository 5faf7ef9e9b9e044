import { isDeepStrictEqual } from 'node:util';
import { problemIdentity } from '../../src-shared/experiment/task-seed.ts';
import { asQuoted } from '../../src-shared/finance/curves.ts';
import { stateToday } from '../../src-shared/finance/products.ts';
import { isSurface } from '../../src-shared/finance/market.ts';
import type { StoredNetwork } from '../../src-shared/finance/network.ts';
import { PARAMETERS, type Parameter } from '../../src-shared/finance/parameters.ts';
import type { Problem } from '../../src-shared/finance/problem.ts';
import type { Scenario } from '../../src-shared/finance/scenario.ts';
import { InputError } from '../../src-shared/input/input-error.ts';
import { groupBy } from '../../src-shared/group-by.ts';
import { withoutStanding } from '../pricing/standing.ts';
import { ScenarioPricer } from '../scenarios/pricer.ts';
import type { Moved } from './revalue.ts';

/** A network that several cases share was trained around their centre, and not on this problem. */
export function isNetworkOf(network: StoredNetwork, problem: Problem): boolean {
  return (
    !network.ranges ||
    !!network.model ||
    problemIdentity(network.problem) === problemIdentity(withoutStanding(problem))
  );
}

/** The move in the network's own flat market, where a curve or a surface shifts as its one number does. */
function scenarioFor(
  network: StoredNetwork,
  base: Problem,
  asked: Moved['asked'],
): Scenario | undefined {
  if (!asked) return undefined;
  const { problem, years } = asked;
  const { spots, correlation, vols } = problem.market;
  const isRefitted =
    vols.some(isSurface) &&
    !isDeepStrictEqual(asQuoted(problem.market).spots, asQuoted(base.market).spots);
  if (isRefitted) return undefined;
  const level = (parameter: Parameter, assets?: number[]): number => {
    const [own, after, before] = [network.problem, problem, base].map(
      (it) => parameter.get(it, assets) ?? 0,
    );
    return own + (after - before);
  };
  return {
    spots,
    vols: spots.map((_, i) => level(PARAMETERS.vol, [i])),
    dividends: spots.map((_, i) => level(PARAMETERS.dividend, [i])),
    rate: level(PARAMETERS.rate),
    strike: level(PARAMETERS.strike),
    time: years,
    ...(correlation !== base.market.correlation && { correlation }),
  };
}

/** The values of going on, for a notional of 1. Undefined where the network does not cover a move. */
export function networkValues(
  network: StoredNetwork,
  base: Problem,
  moves: Moved[],
): (number | undefined)[] {
  const values = moves.map((): number | undefined => undefined);
  if (!isNetworkOf(network, base)) return values;
  const pricer = new ScenarioPricer(network);
  const covered = moves.flatMap(({ problem, asked }, place) => {
    const scenario = scenarioFor(network, base, asked);
    return scenario && pricer.follows(scenario)
      ? { place, scenario, state: stateToday(problem.option) }
      : [];
  });
  for (const group of groupBy(covered, ({ state }) => JSON.stringify(state)).values()) {
    const options = { measures: [], state: group[0].state, isSettled: true };
    try {
      pricer
        .quoteMany(
          group.map(({ scenario }) => scenario),
          options,
        )
        .forEach(({ price, outside }, k) => {
          if (!outside) values[group[k].place] = price / (base.option.notional ?? 1);
        });
    } catch (error) {
      // It does not know this state, or overflows far outside its region.
      if (!(error instanceof InputError)) throw error;
    }
  }
  return values;
}
