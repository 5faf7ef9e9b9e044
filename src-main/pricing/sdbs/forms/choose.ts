import { withStrike } from '../../../../src-shared/finance/payoff.ts';
import type { FlatProblem, Option } from '../../../../src-shared/finance/problem.ts';
import { InputError } from '../../../../src-shared/input/input-error.ts';
import type { Frame } from '../../../network/jets.ts';
import { familyForm, type FamilyForm } from './released/family/form.ts';
import { directForm } from './released/direct.ts';
import { extremeForm } from './released/extreme.ts';
import { rainbowFamilyForm, suitsRainbowFamily } from './rainbow-family.ts';
import type { Form, FormJets } from './form.ts';
import { rainbowForm } from './released/rainbow.ts';
import { weightedForm } from './released/weighted.ts';

export function formFor(problem: FlatProblem<Option>, name: Form['name']): Form {
  if (name === 'family') return familyForm(problem);
  if (name === 'rainbow-family') {
    if (suitsRainbowFamily(problem)) return rainbowFamilyForm(problem);
    throw new InputError('form', `${name} is for the best or worst of three or more assets`);
  }
  if (name === 'raw' || name === 'standardized') return directForm(problem, name);
  const option = withStrike(problem.option);
  if ('weights' in option) return weightedForm(problem, option);
  return (name === 'extreme' ? extremeForm : rainbowForm)(problem, option);
}

export const isFamilyForm = (form: Form): form is FamilyForm => 'market' in form;

/** A form's jets at today's time and spots. */
export function jetsToday(form: Form, frame: Frame): FormJets {
  const jets = form.inFrame(frame);
  const inputs = new Float64Array(form.inputCount * (frame.directions + 2));
  jets.visit(0, new Float64Array(frame.drift.length), inputs, 0);
  return jets;
}
