// Between two dates of a contract, E[e^(−rt)·SᵢSⱼΓᵢⱼ] stays constant, and so do the like means of
// SᵢΔᵢ and of the value. Their integrals over the contract's life take the place of the European
// formulas' maturity × today's value.
import type { FlatProblem } from '../../src-shared/finance/problem.ts';
import type { Greeks } from '../../src-shared/finance/results.ts';
import type { LogDerivatives } from '../models/model-risk.ts';
import { thetaFromEquation, withEuropeanRisk } from './european-risk.ts';

/** The price, Δ, Γ and the cross gammas, with Θ as it is while the contract goes on. */
export function greeksFromLogs({ market }: FlatProblem, logs: LogDerivatives): Greeks {
  const { spots } = market;
  const { value, first, second } = logs;
  const crossGamma = second.map((row, i) =>
    row.map((entry, j) => (entry - (i === j ? first[i] : 0)) / (spots[i] * spots[j])),
  );
  const greeks = {
    price: value,
    delta: first.map((entry, i) => entry / spots[i]),
    gamma: crossGamma.map((row, i) => row[i]),
    theta: null,
    crossGamma,
  };
  return { ...greeks, theta: thetaFromEquation(market, greeks) };
}

/** Adds vega, the rhos and correlation risk. `integrals` are discounted, over the life in years. */
export function withLifetimeRisk(
  problem: FlatProblem,
  greeks: Greeks,
  integrals: LogDerivatives,
): Greeks {
  const { vega, rho, dividendRho, correlationRisk } = withEuropeanRisk(
    { market: problem.market, option: { ...problem.option, maturity: 1 } },
    greeksFromLogs(problem, integrals),
  );
  return { ...greeks, vega, rho, dividendRho, correlationRisk };
}
