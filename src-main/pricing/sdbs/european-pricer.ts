import { availableParallelism } from 'node:os';
import type {
  BatchQuote,
  BatchRequest,
  StoredNetwork,
} from '../../../src-shared/finance/network.ts';
import type { FlatProblem, Option } from '../../../src-shared/finance/problem.ts';
import { isNote } from '../../../src-shared/finance/products.ts';
import type { ScenarioQuote } from '../../../src-shared/finance/scenario.ts';
import { InputError } from '../../../src-shared/input/input-error.ts';
import { parameterCount } from '../../network/engines/engine.ts';
import { bulkGreeks, meanJets, type JetsAlong } from './evaluation/bulk-greeks.ts';
import { Corrector, hasContinuousGradient } from './evaluation/correction.ts';
import {
  estimateFrom,
  meanOf,
  noErrorBar,
  pooled,
  trainingWarnings,
} from './evaluation/error-bars.ts';
import { asBatch, asGreeks, Differentiator, type GreekList } from './evaluation/greeks.ts';
import { correctedRisk, ownRisk, problemAt, withRisk, type Risk } from './evaluation/risk.ts';
import { Surface, type Locate } from './evaluation/surface.ts';
import { outsideTest } from './evaluation/trained-region.ts';
import { formFor } from './forms/choose.ts';
import type { Form } from './forms/form.ts';
import {
  OUTSIDE,
  type NetworkKind,
  type UnitQuote,
  type UnitQuoteRequest,
  type UnitScenarios,
} from './network-kind.ts';

/** Jet channels spent on one error bar, over all models: under a second's work. */
const ERROR_BAR_BUDGET = 2 ** 19;

function europeanProblem({
  problem,
  form,
}: Pick<StoredNetwork, 'problem' | 'form'>): FlatProblem<Option> {
  const { market, option } = problem;
  if (!isNote(option) && !option.exercise) return { market, option };
  throw new InputError(
    'form',
    `${form} is a form of European options, and this contract has dates`,
  );
}

function withSurface<T>(
  network: StoredNetwork,
  use: (surface: Surface, models: Float64Array[]) => T,
): T {
  const problem = europeanProblem(network);
  const form = formFor(problem, network.form as Form['name']);
  const surface = new Surface(problem, form, network, Math.min(availableParallelism(), 4));
  try {
    return use(
      surface,
      network.models.map((model) => Float64Array.from(model)),
    );
  } finally {
    surface.dispose();
  }
}

function quote(network: StoredNetwork, request: UnitQuoteRequest): UnitQuote {
  const { activation } = network;
  const { spots, time, measures } = request;
  return withSurface(network, (surface, models) => {
    const { problem } = surface;
    const here = problemAt(problem, spots, time);
    const differentiator = new Differentiator(surface);
    const point = { spots: [spots], times: [time] };
    const owns = models.map((model) => differentiator.all(model, point)[0]);
    const hessians = models.map((model) => differentiator.crossGamma(model, spots, time));
    const risks = owns.map((own, k): Risk => ({ own: ownRisk(here, own, hessians[k]) }));
    const own = meanOf(owns);
    const warnings = outsideTest(network)(spots, time) ? [OUTSIDE] : [];
    const answer = { ...asGreeks(own), warnings };
    if (!request.errorBar || !own.every(Number.isFinite)) return withRisk(answer, risks);
    if (!hasContinuousGradient(activation)) {
      warnings.push(noErrorBar(activation));
      return withRisk(answer, risks);
    }

    const samples = Math.max(ERROR_BAR_BUDGET / (spots.length + 2) / models.length, 2 ** 12);
    const corrected = pooled(
      models.map((model, k) => {
        const corrector = new Corrector(surface, spots, time, samples, k, measures.length > 0);
        for (let block = 0; block < corrector.blocks; block++) corrector.addBlock(model, block);
        const misses = corrector.replicates(model);
        risks[k].corrected = correctedRisk(here, owns[k], hessians[k], corrector, misses);
        return estimateFrom(problem, owns[k], misses);
      }),
    );
    warnings.push(...trainingWarnings(problem, own, corrected));
    if (measures.length > 0) return withRisk({ ...answer, corrected }, risks);
    return { ...withRisk(answer, risks), corrected };
  });
}

function quoteBatch(network: StoredNetwork, request: BatchRequest): BatchQuote {
  const { spots, times, allGreeks } = request;
  const lists = withSurface(network, (surface, models): GreekList[] => {
    const differentiator = new Differentiator(surface);
    const byModel = models.map((model) =>
      allGreeks ? differentiator.all(model, request) : differentiator.firstOrder(model, request),
    );
    if (models.length === 1) return byModel[0];
    return spots.map((_, p) => meanOf(byModel.map((points) => points[p])));
  });
  const isOutside = outsideTest(network);
  const outside = spots.map((point, p) => isOutside(point, times[times.length > 1 ? p : 0]));
  return { ...asBatch(lists, network.problem.market.spots.length, allGreeks), outside };
}

function quoteScenarios(network: StoredNetwork, request: UnitScenarios): ScenarioQuote[] {
  const { market, option } = network.problem;
  const { scenarios, measures } = request;
  const locate: Locate = (p, x) => {
    for (let i = 0; i < x.length; i++) x[i] = Math.log(scenarios[p].spots[i] / market.spots[i]);
    return scenarios[p].time;
  };
  const rows = withSurface(network, (surface, models) => {
    const along: JetsAlong = (frame) =>
      meanJets(models, (model) => surface.jets(model, frame, scenarios.length, locate));
    return bulkGreeks(along, scenarios, option.maturity, measures);
  });
  const isOutside = outsideTest(network);
  return scenarios.map(({ spots, time }, p) =>
    Object.assign(rows[p], { outside: isOutside(spots, time) }),
  );
}

export const europeanNetwork: NetworkKind = {
  expected: (network) => ({
    inputs: formFor(europeanProblem(network), network.form as Form['name']).inputCount,
    numbers: parameterCount(network.sizes),
  }),
  quote,
  quoteBatch,
  quoteScenarios,
};
