// What `import ... from 'sdbs-workbench'` gives. docs/programs.md is its manual.
export { price } from './price.ts';
export type { NoPrice, PriceOptions, PriceResult, ProblemInput, Settings } from './price.ts';
export { run } from './run.ts';
export type { ExperimentInput, RunOptions, RunReport } from './run.ts';
export { fitSurface } from './surface.ts';
export type { FitSurfaceOptions } from './surface.ts';
export type { DroppedQuote, FittedSurface } from '../../src-shared/api/quotes.ts';
export { loadNetwork } from './pricer.ts';
export type { Pricer } from './pricer.ts';
export { InputError } from '../../src-shared/input/input-error.ts';
export type { InputIssue } from '../../src-shared/input/input-error.ts';
export type { BatchQuote, Quote, StoredNetwork } from '../../src-shared/finance/network.ts';
export type { Greeks, Valuation } from '../../src-shared/finance/results.ts';
export type { CheckedQuote, NetworkScope } from '../../src-shared/finance/scenario.ts';
export type { Scenario, ScenarioQuote } from '../../src-shared/finance/scenario.ts';
