// What a result says beside the networks' values. It comes from other methods, and never serves the training.
import type { Market } from '../../../../src-shared/finance/market.ts';
import type {
  FlatProblem,
  Option,
  Problem,
  Product,
} from '../../../../src-shared/finance/problem.ts';
import { isNote } from '../../../../src-shared/finance/products.ts';
import type { NoteOutlook, Valuation } from '../../../../src-shared/finance/results.ts';
import { exact } from '../../exact/method.ts';
import { modelLongstaffSchwartz } from '../../lsm/model/method.ts';
import { europeanMonteCarlo } from '../../mc/european/method.ts';
import { modelMonteCarlo } from '../../mc/model-method.ts';
import { noteOutlook } from '../../mc/notes/outlook.ts';
import { plainContext, type Order, type Solver } from '../../solver.ts';
import { needsNoModel } from './model/stand-in.ts';

export interface Extras {
  /** The same option with exercise at maturity alone. */
  european?: number;
  outlook?: NoteOutlook;
}

/** Over all assets. Sobol points then give about five digits, in well under a second. */
const DRAWS = 2 ** 22;
/** The same for paths that take many steps. */
const STEPPED_DRAWS = 2 ** 19;
const RULE_PATHS = 2 ** 15;

async function valueBy<Settings, Part, Kind extends Product, Quoted extends Market>(
  solver: Solver<Settings, Part, Kind, Quoted>,
  order: Order<Settings, Kind, Quoted>,
  seed: number,
): Promise<Valuation> {
  const parts: Part[] = [];
  for (let part = 0; part < solver.partCount(order); part++)
    parts.push(await solver.runPart(order, part, plainContext(seed)));
  return solver.combine(order, parts).valuation;
}

const sobolPaths = ({ spots }: Market, draws: number) =>
  ({
    method: 'mc',
    sampler: 'sobol',
    paths: 2 ** Math.round(Math.log2(draws / spots.length)),
  }) as const;

function byModelPaths(problem: Problem, seed: number): Promise<Valuation> {
  const settings = sobolPaths(problem.market, STEPPED_DRAWS);
  return valueBy(modelMonteCarlo, { problem, settings, measures: [] }, seed);
}

function byRule(problem: Problem, seed: number): Promise<Valuation> {
  const settings = { method: 'lsm', paths: RULE_PATHS } as const;
  return valueBy(modelLongstaffSchwartz, { problem, settings, measures: [] }, seed);
}

function europeanValue(problem: Problem<Option>, seed: number): Promise<Valuation> {
  if (!needsNoModel(problem)) return byModelPaths(problem, seed);
  const order = { problem: problem as FlatProblem<Option>, settings: {}, measures: [] };
  if (!exact.unsupported?.(order)) return valueBy(exact, order, seed);
  return valueBy(
    europeanMonteCarlo,
    { ...order, settings: sobolPaths(problem.market, DRAWS) },
    seed,
  );
}

export async function extrasOf(problem: Problem, seed: number): Promise<Extras> {
  const { market, option } = problem;
  if (isNote(option)) {
    if (needsNoModel(problem)) return { outlook: noteOutlook({ ...problem, option }, seed) };
    return { outlook: (await (option.issuerCall ? byRule : byModelPaths)(problem, seed)).outlook };
  }
  if (!option.exercise) return {};
  const atMaturity = {
    ...option,
    exercise: undefined,
    paymentTimes: option.paymentTimes?.slice(-1),
  };
  return { european: (await europeanValue({ market, option: atMaturity }, seed)).price };
}
