// A European price depends on the rate and the yields only through the forwards and the discount,
// and it scales with the spots and the strike together. So a plain network can answer for another
// rate, other yields or another strike, from other spots in its own market.
import { mapGreeks, spotFactor } from '../../src-shared/finance/measures.ts';
import type { FlatProblem, Product } from '../../src-shared/finance/problem.ts';
import type { Greeks } from '../../src-shared/finance/results.ts';
import { baseScenario } from '../../src-shared/finance/scenario-check.ts';
import type { FullScenario } from '../../src-shared/finance/scenario.ts';
import { InputError } from '../../src-shared/input/input-error.ts';
import { sum } from '../math/vectors.ts';

/** The power of a common factor on the spots by which the underlying grows. */
const degreeOf = (option: Product): number =>
  option.type === 'geometric' ? sum(option.weights) : 1;

export function scalesWithStrike(option: Product): boolean {
  return 'strike' in option && option.strike !== 0 && Math.abs(degreeOf(option)) > 1e-3;
}

export interface Equivalent {
  /** In the network's own market, at the same time. */
  scenario: FullScenario;
  /** From the values there to those asked for. Left out when they are the same. */
  convert?: (there: Greeks, areErrors?: boolean) => Greeks;
}

/** The scenario that a plain network must be asked in place of `asked`. */
export function equivalentOf(problem: FlatProblem, asked: FullScenario): Equivalent {
  const base = baseScenario(problem);
  const rateMove = asked.rate - base.rate;
  const isOwn = asked.dividends.every((dividend, i) => dividend === base.dividends[i]);
  if (isOwn && rateMove === 0 && asked.strike === base.strike) return { scenario: asked };
  const scale = scalesWithStrike(problem.option) ? asked.strike / base.strike : 1;
  if (!(scale > 0)) {
    const message = `must have the sign of the network's own, ${base.strike}. For any strike, train with "ranges"`;
    throw new InputError('strike', message);
  }
  const left = problem.option.maturity - asked.time;
  const shrink = scale === 1 ? 1 : scale ** (-1 / degreeOf(problem.option));
  const carryMoves = asked.dividends.map((dividend, i) => rateMove - dividend + base.dividends[i]);
  const ratios = carryMoves.map((move) => shrink * Math.exp(move * left));
  const spots = asked.spots.map((spot, i) => spot * ratios[i]);
  const factor = scale * Math.exp(-rateMove * left);

  function convert(there: Greeks, areErrors = false): Greeks {
    // The discount and the forwards move with time. Errors add at worst.
    const terms = [rateMove * there.price];
    there.delta.forEach((delta, i) => terms.push(-carryMoves[i] * spots[i] * (delta ?? 0)));
    const drift = sum(areErrors ? terms.map(Math.abs) : terms);
    return mapGreeks(there, (value, entry) =>
      entry.quantity === 'theta'
        ? factor * (value + drift)
        : factor * value * spotFactor(entry, ratios),
    );
  }
  return { scenario: { ...base, spots, time: asked.time }, convert };
}
