// What an experiment's sweeps vary, and the points of their product.
import { z } from 'zod';
import { inWords } from '../api/wording.ts';
import type { Experiment, Sweep, Task } from './experiment.ts';
import { METHOD_NAMES, methodSettingsSchema } from './method-settings.ts';
import type { MethodName, MethodSettings } from './method-settings.ts';

/** One sweep at one of its values. */
export interface SweptValue {
  sweep: Sweep;
  /** The sweep's place among the experiment's, and its name in an error. */
  place: number;
  field: string;
  index: number;
}

export function sweepsOf({ sweep = [] }: Pick<Experiment, 'sweep'>): Sweep[] {
  return [sweep].flat();
}

export function sweepField({ sweep }: { sweep?: unknown }, place: number): string {
  return Array.isArray(sweep) ? `sweep[${place}]` : 'sweep';
}

export function sweptName({ parameter, setting }: Pick<Sweep, 'parameter' | 'setting'>): string {
  return setting ?? parameter ?? '';
}

/** For an axis or a menu: "Space steps", or "Spot 2". */
export function sweepTitle(sweep: Sweep): string {
  return [inWords(sweptName(sweep)), ...(sweep.asset ? [sweep.asset] : [])].join(' ');
}

/** A setting inside another has a dotted name, such as `ranges.spot`. */
function settingsIn(shape: Record<string, z.ZodType>): [string, z.ZodType][] {
  return Object.entries(shape).flatMap(([name, schema]): [string, z.ZodType][] => {
    const own = schema instanceof z.ZodOptional ? (schema.unwrap() as z.ZodType) : schema;
    if (!(own instanceof z.ZodObject))
      return name === 'method' || name === 'label' ? [] : [[name, own]];
    return settingsIn(own.shape).map(([inner, leaf]) => [`${name}.${inner}`, leaf]);
  });
}

/** Each setting that can be swept, with its rule in each method that has it. */
export const SETTINGS = new Map<string, Map<MethodName, z.ZodType>>();
for (const { shape } of methodSettingsSchema.options) {
  const methods = METHOD_NAMES.filter((method) => shape.method.safeParse(method).success);
  for (const [name, schema] of settingsIn(shape)) {
    const rules = SETTINGS.get(name) ?? new Map<MethodName, z.ZodType>();
    for (const method of methods) rules.set(method, schema);
    SETTINGS.set(name, rules);
  }
}

/** The methods whose setting this is. Undefined for a parameter of the market or the option. */
export function sweptMethods(name: string): MethodName[] | undefined {
  const rules = SETTINGS.get(name);
  return rules && [...rules.keys()];
}

/** Whether the sweep varies this method's settings, or with no method, the cases. */
export function varies(sweep: Sweep, method?: MethodName): boolean {
  const methods = sweptMethods(sweptName(sweep));
  return method ? (methods?.includes(method) ?? false) : !methods;
}

/** Every combination of the values of the sweeps that vary a method, or the cases. The last turns fastest. */
export function sweptPoints(
  experiment: Pick<Experiment, 'sweep'>,
  method?: MethodName,
): SweptValue[][] {
  let points: SweptValue[][] = [[]];
  sweepsOf(experiment).forEach((sweep, place) => {
    if (!varies(sweep, method)) return;
    const field = sweepField(experiment, place);
    points = points.flatMap((point) =>
      sweep.values.map((_, index) => [...point, { sweep, place, field, index }]),
    );
  });
  return points;
}

export function shownValue(value: Sweep['values'][number]): number | string {
  return typeof value === 'number' ? value : String(value);
}

export function sweptLabel(sweep: Sweep, value: Sweep['values'][number]): string {
  return `${sweptName(sweep)}${sweep.asset ?? ''}=${shownValue(value)}`;
}

export function withSetting(
  settings: MethodSettings,
  { sweep, index }: SweptValue,
): MethodSettings {
  const [outer, inner] = sweptName(sweep).split('.');
  const value = sweep.values[index];
  const before = (settings as Record<string, unknown>)[outer] as object | undefined;
  return { ...settings, [outer]: inner ? { ...before, [inner]: value } : value };
}

/** A task's value in each of the experiment's sweeps, and null in those that do not apply to it. */
export function sweptValues({ sweep }: Task): (number | string | null)[] {
  return sweep ? (sweep.values ?? [sweep.value]) : [];
}

/** The labels that a task shares with the others along one sweep: its own, less that sweep's part. */
export function labelsAlong(
  task: Task,
  sweeps: Sweep[],
  place: number,
): Pick<Task, 'case' | 'label'> {
  const values = sweptValues(task);
  const others = (method?: MethodName): string[] =>
    sweeps.flatMap((sweep, k) => {
      const value = values.at(k);
      return k !== place && value != null && varies(sweep, method) ? sweptLabel(sweep, value) : [];
    });
  const before = task.sweep ?? task;
  return {
    case: [before.case, ...others()].join(' '),
    label: [before.label, ...others(task.settings.method)].join(' '),
  };
}
