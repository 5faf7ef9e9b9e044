import { withStrike } from '../../../../src-shared/payoff.ts';
import type { Problem } from '../../../../src-shared/problem.ts';
import { directForm } from './direct.ts';
import type { Form } from './form.ts';
import { rainbowForm } from './rainbow.ts';
import { weightedForm } from './weighted.ts';

export function formFor(problem: Problem, name: Form['name']): Form {
  if (name !== 'tuned') return directForm(problem, name);
  const option = withStrike(problem.option);
  return 'weights' in option ? weightedForm(problem, option) : rainbowForm(problem, option);
}
