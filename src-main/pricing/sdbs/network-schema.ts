import { z } from 'zod';
import {
  parseFlatProblem,
  parseProblem,
} from '../../../src-shared/experiment/experiment-schema.ts';
import { InputError } from '../../../src-shared/input/input-error.ts';
import { LIMITS } from '../../../src-shared/input/limits.ts';
import { ACTIVATIONS, rangesSchema } from '../../../src-shared/experiment/method-settings.ts';
import type { StoredModel, StoredNetwork } from '../../../src-shared/finance/network.ts';
import type { FlatProblem } from '../../../src-shared/finance/problem.ts';
import { measuredErrorSchema } from '../../../src-shared/finance/results-schema.ts';
import { fullRanges } from '../../../src-shared/finance/scenario-ranges.ts';
import { hasLocalVol } from '../../models/model.ts';
import { inUnits, NETWORK_KINDS } from './pricer.ts';

const FORMS = Object.keys(NETWORK_KINDS) as StoredNetwork['form'][];

const slice = z.object({
  expiry: z.number().positive(),
  width: z.number().positive(),
  from: z.number(),
  step: z.number().positive(),
  logVols: z.array(z.number().min(-30).max(30)).min(1),
});
const slices = z
  .array(slice)
  .min(1)
  .refine((all) => all.every(({ expiry }, k) => k === 0 || expiry > all[k - 1].expiry), {
    error: 'must have rising expiries',
  });
const storedModel = z.object({
  market: z.record(z.string(), z.unknown(), 'must hold a market'),
  localVols: z.array(z.object({ slices }).nullable()),
  warnings: z.array(z.string().max(2000)).max(1000).optional(),
});

const outline = z.object(
  {
    format: z.literal('sdbs-network', 'must be "sdbs-network": this is not a weights file'),
    version: z.literal(
      [1, 2, 3],
      'must be 1, 2 or 3: the file may come from a newer SDBS Workbench',
    ),
    problem: z.record(z.string(), z.unknown(), 'must hold a market and an option'),
    model: storedModel.optional(),
    form: z.enum(FORMS, `must be one of ${FORMS.join(', ')}`),
    activation: z.enum(ACTIVATIONS, `must be one of ${ACTIVATIONS.join(', ')}`),
    sizes: z
      .array(
        z
          .int()
          .min(1)
          .max(2 * LIMITS.layerWidth),
      )
      .min(3)
      .max(LIMITS.hiddenLayers + 2),
    dates: z.int().min(2).max(LIMITS.exerciseDates).optional(),
    ranges: rangesSchema.transform(fullRanges).optional(),
    error: measuredErrorSchema.optional(),
    // The weights are checked by hand: a million faults would be a million messages.
    models: z.array(z.unknown()).min(1).max(LIMITS.models),
  },
  'a weights file holds one JSON object',
);

function parsedWithin<Value>(parent: string, parse: () => Value): Value {
  try {
    return parse();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const within = (field: string): string => (field ? `${parent}.${field}` : parent);
    throw new InputError(error.issues.map((issue) => ({ ...issue, field: within(issue.field) })));
  }
}

function modelIn(
  { market: given, localVols, warnings }: z.infer<typeof storedModel>,
  problem: FlatProblem,
): StoredModel {
  const { spots } = problem.market;
  const { market } = parsedWithin('model', () => parseProblem({ ...problem, market: given }));
  if (market.spots.join() !== spots.join())
    throw new InputError('model.market.spots', "must be the problem's own");
  if (
    localVols.length !== spots.length ||
    localVols.some((fit, i) => !!fit !== hasLocalVol(market, i))
  )
    throw new InputError(
      'model.localVols',
      'must hold a fit for each surface, and null for each other asset',
    );
  return { market, localVols, ...(warnings && { warnings }) };
}

function weightsIn(model: unknown, field: string, count: number): number[] {
  if (!Array.isArray(model) || model.length !== count) {
    throw new InputError(field, `must list the ${count} weights that these sizes need`);
  }
  const wrong = model.findIndex((weight) => !Number.isFinite(weight));
  if (wrong >= 0) throw new InputError(`${field}[${wrong}]`, 'must be a finite number');
  return model as number[];
}

/** Checks the content of a weights file. */
export function parseNetwork(value: unknown): StoredNetwork {
  const parsed = outline.safeParse(value);
  if (!parsed.success) {
    const [{ path, message }] = parsed.error.issues;
    throw new InputError(z.core.toDotPath(path), message);
  }
  const { sizes, form } = parsed.data;
  if (parsed.data.ranges && !form.endsWith('family')) {
    throw new InputError('ranges', `a network of the form ${form} has none`);
  }
  const problem = parsedWithin('problem', () => parseFlatProblem(parsed.data.problem));
  if (problem.option.maturity === 0)
    throw new InputError('problem.option.maturity', 'must be above 0');
  const { model, ...rest } = parsed.data;
  if (model && !/^(dated|model)/.test(form)) {
    throw new InputError('model', `a network of the form ${form} has none`);
  }
  const network = {
    ...rest,
    problem,
    ...(model && { model: modelIn(model, problem) }),
    models: [],
  };
  const { inputs, numbers } = NETWORK_KINDS[form].expected(inUnits(network));
  if (sizes[0] !== inputs || sizes.at(-1) !== 1) {
    throw new InputError('sizes', `must run from ${inputs} inputs to 1 output`);
  }
  const models = parsed.data.models.map((model, k) => weightsIn(model, `models[${k}]`, numbers));
  return { ...network, models };
}
