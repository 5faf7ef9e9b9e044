// Lets an experiment's methods follow its contract, when they were chosen for another one.
import type { Replacement } from '../../src-shared/api/ticket.ts';
import type { Experiment } from '../../src-shared/experiment/experiment.ts';
import type { MethodName, MethodSettings } from '../../src-shared/experiment/method-settings.ts';
import { planCases } from '../../src-shared/experiment/plan.ts';
import { sweepsOf, varies } from '../../src-shared/experiment/sweeps.ts';
import type { Problem } from '../../src-shared/finance/problem.ts';
import { prepare } from '../pricing/price.ts';

/** The method that plays the same part in a comparison. */
const COUNTERPARTS: Partial<Record<MethodName, MethodName>> = {
  exact: 'auto',
  quadrature: 'auto',
  mc: 'lsm',
  lsm: 'mc',
};

/** Why settings would stop the run, or would price none of the cases. */
function misfit(problems: Problem[], settings: MethodSettings): string | undefined {
  const works = problems.map((problem) => prepare({ problem, settings }));
  if (works.every((work) => typeof work === 'string')) return works[0];
  for (const work of works) {
    const refusal = typeof work !== 'string' && work.refusal;
    if (refusal) return `${refusal.setting}: ${refusal.message}`;
  }
  return undefined;
}

export interface Fit {
  experiment: Experiment;
  /** For each of the methods that were given. */
  replacements: (Replacement | undefined)[];
  /** For each method of `experiment`, its place among those given. */
  origins: number[];
}

/** A left-over method that does not fit takes its defaults, gives way to its counterpart, or goes. */
export function fitMethods(given: Experiment, leftOver: number[]): Fit {
  const problems = leftOver.length > 0 ? planCases(given).map(({ problem }) => problem) : [];
  const reasons = given.methods.map((settings, i) =>
    leftOver.includes(i) ? misfit(problems, settings) : undefined,
  );
  const inUse = new Set(given.methods.flatMap(({ method }, i) => (reasons[i] ? [] : method)));
  const replacements = reasons.map((reason, i): Replacement | undefined => {
    if (!reason) return undefined;
    const own = given.methods[i].method;
    const method = [own, COUNTERPARTS[own]].find(
      (name) => name && !misfit(problems, { method: name }),
    );
    if (!method || inUse.has(method)) return { reason };
    inUse.add(method);
    return { reason, instead: { method } };
  });
  if (inUse.size === 0) replacements[0]!.instead = { method: 'auto' };

  const all = given.methods.map((own, i) => (replacements[i] ? replacements[i].instead : own));
  const methods = all.filter((settings) => settings !== undefined);
  const { sweep, ...unswept } = given;
  const kept = sweepsOf(given).filter(
    (one) => varies(one) || methods.some(({ method }) => varies(one, method)),
  );
  const swept = kept.length > 0 && { sweep: Array.isArray(sweep) ? kept : sweep };
  return {
    experiment: { ...unswept, ...swept, methods },
    replacements,
    origins: all.flatMap((settings, i) => (settings ? i : [])),
  };
}
