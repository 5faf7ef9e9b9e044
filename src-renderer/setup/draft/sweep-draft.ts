// The form's sweeps, to and from an experiment's.
import {
  CASE_SWEEPS,
  METHOD_SWEEPS,
  type Sweep,
} from '../../../src-shared/experiment/experiment.ts';
import { SETTINGS, sweptMethods, sweptName } from '../../../src-shared/experiment/sweeps.ts';
import { sweepsByAsset } from '../../../src-shared/experiment/swept-problem.ts';
import { readBox, type BoxKind } from '../../controls/box-reading.ts';
import { settingOf, type SettingSpec } from '../method-catalogue.ts';
import { readStrikeText } from '../products/common-terms.ts';
import type { Draft, SweepDraft } from './draft.ts';
import { hasParameter, isParameter, PARAMETER_BOXES } from './parameters.ts';
import { boxValues, valueText, type Fields } from './reading.ts';
import { plainText, splitList, splitValues, splitWidths, unlessBlank } from './text.ts';

const MULTIPLES = [0.8, 0.9, 1, 1.1, 1.2];

/** Methods that share a setting's name give it one kind, but each its own words. */
function sweptSetting(name: string, { methods }: Partial<Draft> = {}): SettingSpec | undefined {
  const owners = sweptMethods(name) ?? [];
  const owner = owners.find((one) => methods?.some(({ method }) => method === one)) ?? owners.at(0);
  return owner && settingOf(owner, name);
}

const kindOf = (name: string): BoxKind | undefined =>
  isParameter(name) ? PARAMETER_BOXES[name].kind : sweptSetting(name)?.kind;

/** A sweep of what the form has not is left out. */
export function canSweep(draft: Draft, name: string): boolean {
  if (isParameter(name)) return hasParameter(draft, name);
  return draft.methods.some(({ method }) => sweptMethods(name)?.includes(method));
}

export function sweepChoices(draft: Draft): { value: string; label: string; group: string }[] {
  return [...CASE_SWEEPS, ...SETTINGS.keys()]
    .filter((name) => canSweep(draft, name))
    .map((value) =>
      isParameter(value)
        ? { value, label: PARAMETER_BOXES[value].label, group: 'Contract and market' }
        : { value, label: sweptSetting(value, draft)?.label ?? value, group: 'Settings' },
    );
}

export const sweepsInForce = (draft: Draft): SweepDraft[] =>
  draft.sweeps.filter(({ name }) => canSweep(draft, name));

function valuesOf({ name, values }: SweepDraft): unknown[] {
  if (name === 'hidden')
    return values
      .split(/[;/\n]/)
      .filter(unlessBlank)
      .map(splitWidths);
  const kind = kindOf(name);
  if (kind) return boxValues(kind, splitValues(values, kind));
  if (name !== 'strike') return splitList(values);
  return splitValues(values).map((one) => (typeof one === 'string' ? readStrikeText(one) : one));
}

/** One sweep stands alone, and several make a list. */
export function sweepFields(draft: Draft): Fields | Fields[] | undefined {
  const sweeps = sweepsInForce(draft).map((sweep) => {
    const { name, asset } = sweep;
    const isNamedSo = isParameter(name) || METHOD_SWEEPS.some((one) => one === name);
    return {
      [isNamedSo ? 'parameter' : 'setting']: name,
      values: valuesOf(sweep),
      asset: sweepsByAsset(name) ? unlessBlank(asset) : undefined,
    };
  });
  return sweeps.length > 1 ? sweeps : sweeps.at(0);
}

export function sweepDraft(sweep: Sweep): SweepDraft {
  const name = sweptName(sweep);
  const texts = sweep.values.map((value) =>
    Array.isArray(value) ? plainText(value) : valueText(kindOf(name), value),
  );
  const values = name === 'hidden' ? texts.join('; ') : plainText(texts);
  return { name, values, asset: plainText(sweep.asset) };
}

function around(text: string): string | undefined {
  const level = readBox('number', text)?.value;
  return level
    ? MULTIPLES.map((one) => Number((one * level).toPrecision(6))).join(', ')
    : undefined;
}

function valuesToTry(draft: Draft, name: string): string {
  if (name === 'spot') return around(draft.assets[0].spot) ?? '';
  if (name === 'strike' && draft.fixings === 'none') return around(draft.terms.strike) ?? '';
  if (isParameter(name)) return PARAMETER_BOXES[name].sweep;
  const { sweep, choices = [], isSwitch } = sweptSetting(name, draft) ?? {};
  return sweep ?? (isSwitch ? 'false, true' : choices.join(', '));
}

/** A sweep to start from. Spots and strikes lie around the form's own. */
export function sweepFor(draft: Draft, name: string): SweepDraft {
  return { name, values: valuesToTry(draft, name), asset: name === 'spot' ? '1' : '' };
}
