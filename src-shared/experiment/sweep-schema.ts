import { z } from 'zod';
import { InputError } from '../input/input-error.ts';
import { lenientParser } from '../input/lenient-parser.ts';
import { LIMITS } from '../input/limits.ts';
import { CASE_SWEEPS, METHOD_SWEEPS, type Experiment, type Sweep } from './experiment.ts';
import { CASE_VALUES } from './field-schemas.ts';
import type { MethodSettings } from './method-settings.ts';
import { SETTINGS, sweepField, sweptName } from './sweeps.ts';
import { sweepsByAsset } from './swept-problem.ts';

const parseOutline = lenientParser(
  z.strictObject({
    parameter: z.enum([...CASE_SWEEPS, ...METHOD_SWEEPS]).optional(),
    setting: z.enum([...SETTINGS.keys()]).optional(),
    values: z.array(z.unknown()).min(1).max(LIMITS.cases),
    asset: z.number().int().min(1).max(LIMITS.assets).optional(),
  }),
);

/** A swept value obeys the rules of the field that it replaces, in every method that has it. */
function rulesFor(name: string, methods: MethodSettings[], field: string): z.ZodType[] {
  const rules = SETTINGS.get(name);
  if (!rules) return [(CASE_VALUES as Record<string, z.ZodType>)[name].nonoptional()];
  const used = [...new Set(methods.flatMap(({ method }) => rules.get(method) ?? []))];
  if (used.length > 0) return used;
  const owners = [...rules.keys()].join(' or ');
  throw new InputError(field, `${name} is a setting of ${owners}, which is not among the methods`);
}

/** A setting under `parameter` is a slip that has one meaning. */
function withRightKey(written: unknown): unknown {
  const { parameter, ...rest } = (written ?? {}) as Record<string, unknown>;
  const isSetting =
    typeof parameter === 'string' && SETTINGS.has(parameter) && !('setting' in rest);
  return isSetting && !METHOD_SWEEPS.some((name) => name === parameter)
    ? { setting: parameter, ...rest }
    : written;
}

function parseSweep(written: unknown, methods: MethodSettings[], field: string): Sweep {
  const sweep = parseOutline(withRightKey(written), field);
  if (!sweep.parameter === !sweep.setting) {
    const message = 'needs one of "parameter", such as "vol", and "setting", such as "epochs"';
    throw new InputError(field, message);
  }
  const name = sweptName(sweep);
  const [values] = rulesFor(
    name,
    methods,
    `${field}.${sweep.setting ? 'setting' : 'parameter'}`,
  ).map((rule) => lenientParser(z.array(rule))(sweep.values, `${field}.values`) as Sweep['values']);
  const texts = values.map(String);
  const repeat = texts.findIndex((text, i) => texts.indexOf(text) < i);
  if (repeat >= 0) throw new InputError(`${field}.values[${repeat}]`, 'repeats an earlier value');
  if (sweep.asset !== undefined && !sweepsByAsset(name)) {
    throw new InputError(`${field}.asset`, 'applies only to a sweep of spot, vol or dividend');
  }
  return { ...sweep, values };
}

const overlap = (a: Sweep, b: Sweep): boolean =>
  sweptName(a) === sweptName(b) && (a.asset ?? b.asset) === (b.asset ?? a.asset);

/** Validates an experiment's `sweep`, which stays one sweep or a list, as it was written. */
export function parseSweeps(sweep: unknown, methods: MethodSettings[]): Experiment['sweep'] {
  if (!Array.isArray(sweep)) return parseSweep(sweep, methods, 'sweep');
  if (sweep.length > LIMITS.sweeps) {
    throw new InputError('sweep', `has ${sweep.length} sweeps, and the limit is ${LIMITS.sweeps}`);
  }
  const sweeps = sweep.map((one, k) => parseSweep(one, methods, sweepField({ sweep }, k)));
  sweeps.forEach((one, k) => {
    if (!sweeps.slice(0, k).some((earlier) => overlap(one, earlier))) return;
    throw new InputError(`sweep[${k}]`, `${sweptName(one)} is swept already`);
  });
  return sweeps;
}
