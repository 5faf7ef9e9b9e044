import { FLAT_MEASURES } from '../../../src-shared/finance/measures.ts';
import type { Problem } from '../../../src-shared/finance/problem.ts';
import { OPTIONS } from '../../../src-shared/finance/products.ts';
import { LIMITS } from '../../../src-shared/input/limits.ts';
import type { FdmSettings } from '../../../src-shared/experiment/method-settings.ts';
import type { Valuation } from '../../../src-shared/finance/results.ts';
import { contractOf, type Contract } from '../contract.ts';
import { isRiskless, risklessLimit } from '../exact/method.ts';
import { singlePart } from '../formulas/formula.ts';
import type { Refusal, Solver } from '../solver.ts';
import { runWithProgress } from '../stepwise.ts';
import { adiRun } from './european-adi.ts';
import { explicitRun } from './explicit.ts';
import { withinLimit, type GridRun } from './grid-run.ts';

const MOST_ASSETS = 3;

export function tooManyAssets({ market }: Problem): string | undefined {
  const assets = market.spots.length;
  return assets > MOST_ASSETS
    ? `Finite differences cover up to ${MOST_ASSETS} assets, and this option has ${assets}.`
    : undefined;
}

/** With fixings, a user could mean a spot or a performance by `sMax`. */
const NO_COMMON_TOP: Refusal = {
  setting: 'sMax',
  message: 'cannot be used with fixings, as the grid is then in performances. Use sMaxRatio',
};

function runFor(contract: Contract, settings: FdmSettings): GridRun {
  const run = (settings.scheme === 'explicit' ? explicitRun : adiRun)(contract, settings);
  return withinLimit(run, contract.market.spots.length, LIMITS.gridNodes);
}

/** For European options. */
export const finiteDifferences: Solver<FdmSettings, Valuation> = {
  ...singlePart,
  handles: { models: ['flat'], products: OPTIONS, events: [], measures: FLAT_MEASURES },
  unsupported: ({ problem }) => tooManyAssets(contractOf(problem)),
  refuse: ({ problem, settings, hasFixings }) =>
    hasFixings && settings.scheme === 'explicit' && settings.sMax !== undefined
      ? NO_COMMON_TOP
      : runFor(contractOf(problem), settings).refusal,
  coreSeconds: ({ problem, settings }) => runFor(contractOf(problem), settings).coreSeconds,

  async runPart({ problem, settings }, _part, context) {
    const contract = contractOf(problem);
    if (isRiskless(contract)) return risklessLimit(contract, context);
    const run = runFor(contract, settings);
    return runWithProgress(run.solve(), run.visits, context);
  },
};
