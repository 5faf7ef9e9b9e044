import type { MethodName, MethodSettings } from '../../src-shared/experiment/method-settings.ts';
import { modelKindOf, type Market, type ModelKind } from '../../src-shared/finance/market.ts';
import type { Problem, Product } from '../../src-shared/finance/problem.ts';
import { eventKinds, PRODUCTS } from '../../src-shared/finance/products.ts';
import type { EventKind } from '../../src-shared/finance/events.ts';
import {
  ju,
  kirk,
  lognormal,
  reciprocalGamma,
  shiftedLognormal,
} from './approximations/methods.ts';
import { exact } from './exact/method.ts';
import { exerciseGrid, noteGrid } from './fdm/dated/method.ts';
import { finiteDifferences } from './fdm/method.ts';
import { throughFlatEquivalent } from './flat-equivalent.ts';
import { longstaffSchwartz } from './lsm/method.ts';
import { modelLongstaffSchwartz } from './lsm/model/method.ts';
import { europeanMonteCarlo } from './mc/european/method.ts';
import { modelMonteCarlo } from './mc/model-method.ts';
import { noteMonteCarlo } from './mc/notes/method.ts';
import { oneFactor } from './one-factor/method.ts';
import { quadrature } from './quadrature/method.ts';
import { SDBS_SOLVERS } from './sdbs/solvers.ts';
import type { Solver } from './solver.ts';

export type AnySolver = Solver<MethodSettings, unknown, Product, Market>;
type FlatSolver = Solver<MethodSettings, unknown>;
/** `auto` has no solver of its own. */
export type SolvedMethod = Exclude<MethodName, 'auto'>;

/** A solver of European options on flat markets, and the same on any Black-Scholes market. */
const european = (solver: FlatSolver, events?: EventKind[]): AnySolver[] => [
  solver,
  throughFlatEquivalent(solver, events),
];
const formula = (solver: FlatSolver): AnySolver[] => european(solver, ['payment lag', 'averaging']);

/** Each method's solvers. The first that handles a problem gets it. */
const SOLVERS: Record<SolvedMethod, AnySolver[]> = {
  exact: formula(exact),
  quadrature: [...formula(quadrature), oneFactor],
  lognormal: formula(lognormal),
  'reciprocal-gamma': formula(reciprocalGamma),
  'shifted-lognormal': formula(shiftedLognormal),
  ju: formula(ju),
  kirk: formula(kirk),

  mc: [...european(europeanMonteCarlo), noteMonteCarlo, modelMonteCarlo],

  lsm: [longstaffSchwartz, modelLongstaffSchwartz],

  fdm: [...european(finiteDifferences), exerciseGrid, noteGrid],

  sdbs: SDBS_SOLVERS,
};

const FEATURES: Partial<Record<EventKind, string>> = {
  exercise: 'early exercise',
  'American exercise': 'early exercise at any time (American)',
  observation: "a note's observations",
  'daily knock-in': 'a knock-in that is watched daily',
  'issuer call': 'a call by the issuer',
  'payment lag': 'a payment lag',
};
const featureOf = (kind: EventKind): string => FEATURES[kind] ?? kind;

function handling(
  method: SolvedMethod,
  product: Product,
  model?: ModelKind,
): AnySolver | undefined {
  return SOLVERS[method].find(
    ({ handles }) =>
      (!model || handles.models.includes(model)) &&
      handles.products.includes(product.type) &&
      eventKinds(product).every((kind) => handles.events.includes(kind)),
  );
}

const MODEL_REFUSALS: Record<ModelKind, (instead: string) => string> = {
  flat: (instead) => `a flat market for this contract. Use ${instead}.`,
  'black-scholes': (instead) =>
    `curves, cash dividends, quantos or a credit spread for this contract. Use ${instead}.`,
  'local-vol': (instead) =>
    `a local vol for this contract. Use ${instead}, or set "model": "black-scholes" in the market, which reads each surface at its forward.`,
};

/** The solver that declares this model and product, or else why the method cannot price them. */
export function solverFor(method: SolvedMethod, problem: Problem): AnySolver | string {
  const [product, model] = [problem.option, modelKindOf(problem.market)];
  const solver = handling(method, product, model);
  if (solver) return solver;
  const others = (['mc', 'lsm', 'sdbs'] as const).filter((it) => handling(it, product, model));
  const instead = ['auto', ...others].join(' or ');
  if (handling(method, product)) {
    return `The ${method} method cannot take ${MODEL_REFUSALS[model](instead)}`;
  }
  const isKnown = (kind: EventKind): boolean =>
    SOLVERS[method].some(({ handles }) => handles.events.includes(kind));
  const events = eventKinds(product);
  const unknown = events.find((kind) => !isKnown(kind));
  const { name } = PRODUCTS[product.type];
  const what = unknown
    ? featureOf(unknown)
    : `this ${name}${events.length > 0 ? ` with ${events.map(featureOf).join(' and ')}` : ''}`;
  return `The ${method} method cannot price ${what}. Use ${instead}.`;
}
