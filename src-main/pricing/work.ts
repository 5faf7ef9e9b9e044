// One valuation by one method: its solver is given the unit problem, and its answer is checked.
import type { Task } from '../../src-shared/experiment/experiment.ts';
import { networkForTerms } from '../../src-shared/finance/network.ts';
import type { Problem } from '../../src-shared/finance/problem.ts';
import { valuationSchema } from '../../src-shared/finance/results-schema.ts';
import type { Valuation } from '../../src-shared/finance/results.ts';
import { settled } from '../../src-shared/finance/standing.ts';
import { unitProblem, valuationForTerms } from '../../src-shared/finance/unit-problem.ts';
import { InputError } from '../../src-shared/input/input-error.ts';
import { fitWarnings } from '../models/fit-warnings.ts';
import { asChosen, autoCandidates, type SolvedSettings } from './auto.ts';
import { measuresToAsk, withMeasures } from './guards/asked-measures.ts';
import { withoutNaN } from './guards/finite.ts';
import { withArbitrageCheck } from './guards/no-arbitrage.ts';
import { solverFor, type AnySolver } from './registry.ts';
import { type Priced, type Refusal, type RunContext } from './solver.ts';
import { ended, expiry, isDecided, withoutStanding, withStanding } from './standing.ts';

export type PriceRequest = Pick<Task, 'problem' | 'settings' | 'measures' | 'solve'> & {
  /** Problems within the settings' `ranges`, for the same training to value. */
  cases?: Problem[];
};

/** A request that its method can price, in the pieces that a job needs. */
export interface Work {
  /** The method that does it, which `auto` chooses. */
  method: SolvedSettings['method'];
  /** When set, the settings can never work, and nothing may be run. */
  refusal?: Refusal;
  coreSeconds: number;
  threaded: boolean;
  partCount: number;
  runPart(part: number, context: RunContext): Promise<unknown>;
  /** Joins the parts, and checks the result, as they may come from other machines. */
  combine(parts: unknown[]): Priced;
}

export function wellFormed({ market }: Problem, valuation: Valuation): Valuation {
  const checked = valuationSchema.safeParse(withoutNaN(valuation));
  if (checked.success && checked.data.delta.length === market.spots.length) return checked.data;
  throw new Error('The method gave a malformed result.');
}

function guarded(request: PriceRequest, used: SolvedSettings, priced: Priced): Priced {
  const { measures = [] } = request;
  const { problem } = settled(request.problem);
  const isAuto = request.settings.method === 'auto';
  const unit = withMeasures(wellFormed(problem, priced.valuation), measures, problem.market);
  const own = isAuto ? asChosen(unit, used.method) : unit;
  const checked = problem.option.standing?.ended
    ? own
    : withArbitrageCheck(problem, own, used.method);
  const best = withStanding(unitProblem(problem), checked);
  const poorFits = fitWarnings(problem.market, problem.option.maturity);
  const warnings = [...(best.warnings ?? []), ...poorFits];
  const warned = warnings.length > 0 ? { ...best, warnings } : best;
  const valuation = wellFormed(problem, valuationForTerms(problem.option, warned));
  if (!priced.network) return { valuation };
  if (priced.network.models.some((model) => !model.every(Number.isFinite))) {
    throw new Error('The training diverged: the weights are not finite numbers.');
  }
  const network = networkForTerms(priced.network, withoutStanding(problem), poorFits);
  return { valuation, network };
}

function guardedWithCases(request: PriceRequest, used: SolvedSettings, priced: Priced): Priced {
  const cases = request.cases?.map((problem, c) => {
    const valuation = priced.cases?.[c];
    if (!valuation) throw new Error('The method left a case without a result.');
    return guarded({ ...request, problem }, used, { valuation }).valuation;
  });
  return { ...guarded(request, used, priced), ...(cases && { cases }) };
}

const forSolvers = (problem: Problem): Problem => unitProblem(withoutStanding(problem));

function workWith(request: PriceRequest, settings: SolvedSettings): Work | string {
  const today = settled(request.problem).problem;
  const problem = forSolvers(today);
  const over = today.option.standing?.ended ? ended : expiry;
  const solver: AnySolver | string = isDecided(problem.option)
    ? over
    : solverFor(settings.method, problem);
  if (typeof solver === 'string') return solver;
  const measures = measuresToAsk(request.measures ?? [], solver.handles.measures);
  const hasFixings = !!request.problem.option.fixings;
  const order = { problem, settings, measures, hasFixings, cases: request.cases?.map(forSolvers) };
  return (
    solver.unsupported?.(order) ?? {
      get refusal() {
        return solver.refuse?.(order);
      },
      get coreSeconds() {
        return solver.coreSeconds(order);
      },
      get partCount() {
        return solver.partCount(order);
      },
      method: settings.method,
      threaded: solver.threaded,
      runPart: (part, context) => solver.runPart(order, part, context),
      combine: (parts) => guardedWithCases(request, settings, solver.combine(order, parts)),
    }
  );
}

/** The work that a request needs, or else why its method cannot price the problem. */
export function valuationWork(request: PriceRequest): Work | string {
  const { problem, settings } = request;
  if (settings.method !== 'auto') return workWith(request, settings);
  for (const candidate of autoCandidates(problem)) {
    const work = workWith(request, candidate);
    if (typeof work !== 'string' && !work.refusal) return work;
  }
  return 'No method can price this contract with its default settings.';
}

/** Throws when the method cannot price the problem, or its settings can never work. */
export function runnable(work: Work | string): Work {
  if (typeof work === 'string') throw new Error(work);
  const { refusal } = work;
  if (refusal) throw new InputError(refusal.setting, refusal.message);
  return work;
}

/** Runs every part here, one after another. */
export async function runAll(work: Work, context: RunContext): Promise<Priced> {
  const { partCount } = work;
  const parts: unknown[] = [];
  for (let part = 0; part < partCount; part++) parts.push(await work.runPart(part, context));
  return work.combine(parts);
}
