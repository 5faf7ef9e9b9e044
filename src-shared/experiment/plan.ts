import { planTrades } from './book.ts';
import { checkOptionFields, resolveCase } from './cases.ts';
import { riskMeasuresOf } from '../finance/measures.ts';
import type { Experiment, Task, Time } from './experiment.ts';
import { InputError } from '../input/input-error.ts';
import { caseLabels, methodLabels } from './labels.ts';
import type { MethodSettings } from './method-settings.ts';
import type { Problem } from '../finance/problem.ts';
import { shownValue, sweepsOf, sweptLabel, sweptName, sweptPoints } from './sweeps.ts';
import { withSetting, type SweptValue } from './sweeps.ts';
import { sweptProblem } from './swept-problem.ts';
import { taskSeeder } from './task-seed.ts';

interface Labelled {
  label: string;
  /** Set on a copy made by the sweeps: their values, and the label of the original. */
  swept?: { point: SweptValue[]; label: string };
}

export interface PlannedCase extends Labelled {
  problem: Problem;
}

export interface PlannedMethod extends Labelled {
  settings: MethodSettings;
  /** Its place in the experiment's `methods`. */
  index: number;
}

const pointLabel = (point: SweptValue[]): string =>
  point.map(({ sweep, index }) => sweptLabel(sweep, sweep.values[index])).join(' ');

/** A new maturity reads the case afresh, so it comes first. Time passes last, at the swept spots. */
const turnOf = ({ sweep }: SweptValue): number =>
  Number(sweep.parameter === 'time') - Number(sweep.parameter === 'maturity');

function withMaturity(experiment: Experiment, index: number, maturity: Time): Problem {
  const own = experiment.cases?.[index];
  return resolveCase(experiment, { ...own, option: { ...own?.option, maturity } });
}

function checkDistinct<Item extends Labelled>(items: Item[], field: string): Item[] {
  if (new Set(items.map(({ label }) => label)).size < items.length) {
    throw new InputError(field, 'one label is the same as another that the sweep makes. Rename it');
  }
  return items;
}

/** The experiment's cases, complete, and repeated for each value of a sweep over them. */
export function planCases(experiment: Experiment): PlannedCase[] {
  const { cases, trades } = experiment;
  if (trades) return planTrades(experiment);
  const problems = cases?.map((own, i) => {
    const problem = resolveCase(experiment, own, `cases[${i}]`);
    checkOptionFields(own.option, [problem.option], `cases[${i}]`);
    return problem;
  }) ?? [resolveCase(experiment)];
  const options = problems.map(({ option }) => option);
  checkOptionFields(experiment.option, options);
  const given = problems.map((_, i) => cases?.[i].label);
  const planned = caseLabels(given, problems).map((label, i) => ({ label, problem: problems[i] }));
  const points = sweptPoints(experiment);
  if (points[0].length === 0) return planned;
  const needsName = planned.length > 1 || given[0] !== undefined;
  const copies = planned.flatMap(({ label, problem }, c) =>
    points.map((point) => ({
      label: (needsName ? `${label} ` : '') + pointLabel(point),
      problem: point
        .toSorted((a, b) => turnOf(a) - turnOf(b))
        .reduce(
          (swept, value) =>
            sweptProblem(swept, value, (maturity) => withMaturity(experiment, c, maturity)),
          problem,
        ),
      swept: { point, label },
    })),
  );
  return checkDistinct(copies, 'cases');
}

/** The experiment's methods, labelled, and repeated for each value of a sweep over their settings. */
export function planMethods(experiment: Experiment): PlannedMethod[] {
  const copies = methodLabels(experiment.methods).flatMap((own, index) => {
    const settings = experiment.methods[index];
    return sweptPoints(experiment, settings.method).map((point): PlannedMethod => {
      if (point.length === 0) return { label: own, index, settings };
      const namesRecipe =
        !settings.label && point.some(({ sweep }) => sweptName(sweep) === 'recipe');
      const label = namesRecipe ? own.replace(/^sdbs \w+/, 'sdbs') : own;
      return {
        label: `${label} ${pointLabel(point)}`,
        index,
        settings: point.reduce(withSetting, settings),
        swept: { point, label },
      };
    });
  });
  return checkDistinct(copies, 'methods');
}

function sweepOf(experiment: Experiment, planned: Labelled, method: Labelled): Task['sweep'] {
  const values = sweepsOf(experiment).map((): number | string | null => null);
  for (const { sweep, place, index } of [planned, method].flatMap(
    ({ swept }) => swept?.point ?? [],
  )) {
    values[place] = shownValue(sweep.values[index]);
  }
  const value = values.find((one) => one !== null);
  if (value === undefined) return undefined;
  const before = { case: (planned.swept ?? planned).label, label: (method.swept ?? method).label };
  return { value, ...(values.length > 1 && { values }), ...before };
}

/** Every case with every method, case by case: task i has method i % `planMethods().length`. On one seed. */
export function planTasks(experiment: Experiment): Task[] {
  const seedFor = taskSeeder(experiment.seed);
  const methods = planMethods(experiment);
  return planCases(experiment).flatMap((planned) =>
    methods.map((method): Task => {
      const { label, settings } = method;
      const { problem } = planned;
      const measures = riskMeasuresOf(experiment.measures, problem.market);
      const task = { case: planned.label, label, problem, settings };
      const sweep = sweepOf(experiment, planned, method);
      return {
        ...task,
        ...(measures.length > 0 && { measures }),
        ...(experiment.solve && { solve: experiment.solve }),
        seed: seedFor(problem, settings),
        ...(sweep && { sweep }),
      };
    }),
  );
}
