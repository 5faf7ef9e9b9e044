import { parseFlatProblem } from '../src-shared/experiment/experiment-schema.ts';
import type { FlatProblem, Option } from '../src-shared/finance/problem.ts';
import { isNote } from '../src-shared/finance/products.ts';

/** A market and an option, written as in an experiment file. */
export function optionProblem(fields: unknown): FlatProblem<Option> {
  const { market, option } = parseFlatProblem(fields);
  if (isNote(option)) throw new Error('This benchmark is for options');
  return { market, option };
}
