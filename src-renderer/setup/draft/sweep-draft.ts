// The form's sweep, to and from an experiment's.
import type { Sweep, SweepParameter } from '../../../src-shared/experiment/experiment.ts';
import { sweptMethods } from '../../../src-shared/experiment/sweeps.ts';
import { sweepsByAsset } from '../../../src-shared/experiment/swept-problem.ts';
import { SWEEPS } from '../../app/sweeps.ts';
import { readBox, type BoxKind } from '../../controls/box-reading.ts';
import { readStrikeText } from '../products/common-terms.ts';
import { hasTerm, takesField } from '../products/product-form.ts';
import { FIELD_KEYS, TERMS } from '../products/products.ts';
import type { Draft } from './draft.ts';
import { boxValues, valueText, type Fields } from './reading.ts';
import { plainText, splitValues, unlessBlank } from './text.ts';

const MULTIPLES = [0.8, 0.9, 1, 1.1, 1.2];

const MARKET_KINDS: Partial<Record<string, BoxKind>> = {
  spot: 'number',
  vol: 'vol',
  dividend: 'rate',
  rate: 'rate',
  correlation: 'fraction',
  time: 'time',
  paths: 'amount',
};

/** How the values of a parameter are typed. */
export function parameterKind(parameter: string): BoxKind | undefined {
  const term = FIELD_KEYS.find((key) => key === parameter);
  return term ? TERMS[term].kind : MARKET_KINDS[parameter];
}

/** Whether the form has the parameter. A sweep of one that it has not is left out. */
export function canSweep(draft: Draft, parameter: SweepParameter): boolean {
  const methods = sweptMethods(parameter);
  if (methods) return draft.methods.some(({ method }) => methods.includes(method));
  const term = FIELD_KEYS.find((key) => key === parameter);
  return !term || (takesField(draft, term) && (term !== 'autocall' || hasTerm(draft, term)));
}

export function sweepFields(draft: Draft): Fields | undefined {
  const { parameter, values, asset } = draft.sweep;
  if (!parameter || !canSweep(draft, parameter)) return undefined;
  const kind = parameterKind(parameter);
  const entries = splitValues(values, kind);
  const read = (entry: string | number): unknown =>
    parameter === 'strike' && typeof entry === 'string' ? readStrikeText(entry) : entry;
  return {
    parameter,
    values: kind ? boxValues(kind, entries) : entries.map(read),
    asset: sweepsByAsset(parameter) ? unlessBlank(asset) : undefined,
  };
}

export function sweepDraft(sweep: Sweep | undefined): Draft['sweep'] {
  const { parameter = '', values = [], asset } = sweep ?? {};
  const texts = values.map((value) => valueText(parameterKind(parameter), value));
  return { parameter, values: plainText(texts), asset: plainText(asset) };
}

function around(text: string): string | undefined {
  const level = readBox('number', text)?.value;
  return level
    ? MULTIPLES.map((one) => Number((one * level).toPrecision(6))).join(', ')
    : undefined;
}

/** A sweep to start from. Spots and strikes lie around the form's own. */
export function sweepFor(draft: Draft, parameter: Draft['sweep']['parameter']): Draft['sweep'] {
  const own: Partial<Record<typeof parameter, string>> = {
    spot: around(draft.assets[0].spot),
    strike: draft.fixings === 'none' ? around(draft.terms.strike) : '80% to 120% by 10%',
  };
  return {
    parameter,
    values: own[parameter] ?? (parameter && SWEEPS[parameter].example),
    asset: parameter === 'spot' ? '1' : '',
  };
}
