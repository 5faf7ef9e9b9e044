import { z } from 'zod';
import { LIMITS } from '../input/limits.ts';

const label = z.string().trim().min(1).max(LIMITS.labelLength).optional();
const count = (least: number, most: number): z.ZodOptional<z.ZodNumber> =>
  z.number().int().min(least).max(most).optional();

export const FORMULA_METHODS = [
  'exact',
  'quadrature',
  'lognormal',
  'reciprocal-gamma',
  'shifted-lognormal',
  'ju',
  'kirk',
] as const;
export const ACTIVATIONS = ['sigmoid', 'tanh', 'sin', 'relu', 'elu', 'selu', 'softplus'] as const;

export const METHOD_NAMES = ['auto', ...FORMULA_METHODS, 'mc', 'lsm', 'fdm', 'sdbs'] as const;

/** Whether another seed gives another answer, beyond its stated accuracy. */
export function isSampled(method: MethodName): boolean {
  return method === 'mc' || method === 'lsm' || method === 'sdbs';
}

const formulaSettings = z.strictObject({ method: z.enum(FORMULA_METHODS), label });
const autoSettings = z.strictObject({ method: z.literal('auto'), label });

const mcSettings = z.strictObject({
  method: z.literal('mc'),
  label,
  paths: count(2, LIMITS.paths),
  sampler: z.enum(['pseudo', 'sobol']).optional(),
  antithetic: z.boolean().optional(),
  controlVariate: z.boolean().optional(),
  /** Under a local vol: about how many over the contract's life. */
  timeSteps: count(1, LIMITS.pathSteps),
  /** The price's standard error to reach, as a share of the price. `paths` is then the budget. */
  tolerance: z.number().gt(0).lt(1).optional(),
});

const lsmSettings = z.strictObject({
  method: z.literal('lsm'),
  label,
  paths: count(2, LIMITS.paths),
  timeSteps: count(1, LIMITS.pathSteps),
});

const fdmSettings = z.strictObject({
  method: z.literal('fdm'),
  label,
  scheme: z.enum(['adi', 'explicit']).optional(),
  spaceSteps: count(4, LIMITS.gridNodes),
  timeSteps: count(1, LIMITS.gridTimeSteps),
  sMax: z.number().positive().optional(),
  sMaxRatio: z.number().gt(1).max(1000).optional(),
});

const width = z.number().int().min(1).max(LIMITS.layerWidth);

const range = (below: number, unit: string): z.ZodOptional<z.ZodNumber> =>
  z
    .number()
    .min(0)
    .lt(below, `must be below ${below}: it is ${unit}`)
    .meta({ percent: true })
    .optional();

export const rangesSchema = z.strictObject({
  spot: range(1, 'a share of each spot, so 0.3 is ±30%'),
  vol: range(1, 'a share of each vol, so 0.5 is ±50% of itself'),
  correlation: range(2, 'a distance from each correlation, such as 0.25'),
});

const sdbsSettings = z.strictObject({
  method: z.literal('sdbs'),
  label,
  recipe: z.enum(['tuned', 'paper']).optional(),
  epochs: count(1, LIMITS.epochs),
  /** Paths a step for the paper recipe, points a step for the tuned one. */
  batch: count(1, LIMITS.batch),
  models: count(1, LIMITS.models),
  timeSteps: count(1, LIMITS.pathSteps),
  /** The width of each hidden layer. */
  hidden: z.array(width).min(1).max(LIMITS.hiddenLayers).optional(),
  activation: z.enum(ACTIVATIONS).optional(),
  pdeWeight: z.number().min(0).optional(),
  terminalWeight: z.number().min(0).optional(),
  optimizer: z.enum(['adam', 'soap']).optional(),
  /** The starting rate. The recipe decides how it falls. */
  learningRate: z.number().positive().optional(),
  /** Feed the paper recipe standardised inputs in place of raw (t, S). */
  standardize: z.boolean().optional(),
  /** The paper's loss is taken on whole `paths`, or on `batch` single `steps` at Sobol points. */
  lossOn: z.enum(['paths', 'steps']).optional(),
  /** With `steps`: the Sobol points at maturity on which each epoch takes the terminal loss. */
  terminalPoints: count(1, LIMITS.batch),
  decay: z.enum(['linear', 'quadratic']).optional(),
  /** Which weights a training ends on: those with the lowest loss, or the last. */
  keep: z.enum(['best', 'last']).optional(),
  estimateSteps: count(0, LIMITS.epochs),
  /** Samples for the corrected values and their error bars. 0 leaves them out. */
  correctionSamples: count(0, 1e9),
  /** Train until the corrected price's standard error is this share of it. `epochs` is then the most. */
  tolerance: z.number().gt(0).lt(1).optional(),
  engine: z.enum(['auto', 'native', 'tensorflow']).optional(),
  /** Trains one network over the markets within these ranges of the problem's own. */
  ranges: rangesSchema.optional(),
  /** Cases that fit one family share one training. */
  trainOnce: z.boolean().optional(),
});

export const methodSettingsSchema = z.discriminatedUnion('method', [
  formulaSettings,
  autoSettings,
  mcSettings,
  lsmSettings,
  fdmSettings,
  sdbsSettings,
]);

/** Settings as the user gave them. Each method fills in its own defaults, which may depend on the problem. */
export type MethodSettings = z.infer<typeof methodSettingsSchema>;
export type FormulaSettings = z.infer<typeof formulaSettings>;
export type McSettings = z.infer<typeof mcSettings>;
export type LsmSettings = z.infer<typeof lsmSettings>;
export type FdmSettings = z.infer<typeof fdmSettings>;
export type SdbsSettings = z.infer<typeof sdbsSettings>;
export type MethodName = MethodSettings['method'];
export type Activation = (typeof ACTIVATIONS)[number];
