import { parseNumber } from '../../../src-shared/input/numbers.ts';
import { SWEEPS } from '../../app/sweeps.ts';
import type { Draft } from './draft.ts';

const MULTIPLES = [0.8, 0.9, 1, 1.1, 1.2];

function around(text: string): string | undefined {
  const level = parseNumber(text);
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
