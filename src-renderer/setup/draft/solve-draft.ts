// Solving for a term: the form's question, and its answer put back into the form.
import type { CaseSweep, Solve } from '../../../src-shared/experiment/experiment.ts';
import { sweepsByAsset } from '../../../src-shared/experiment/swept-problem.ts';
import { parseFraction } from '../../../src-shared/input/numbers.ts';
import { boxText, readBox, type BoxKind } from '../../controls/box-reading.ts';
import { moveCallLevels } from '../products/note-form.ts';
import { FIELD_KEYS } from '../products/products.ts';
import type { Draft, SolveDraft } from './draft.ts';
import { hasParameter, PARAMETER_BOXES } from './parameters.ts';
import { boxValue, isJson, Refused, REQUIRED, type Fields } from './reading.ts';
import { plainText, unlessBlank } from './text.ts';

/** Enough that the price comes back within its error, or to the cent on a million. */
const DIGITS = 8;

export const solveInForce = (draft: Draft): SolveDraft | undefined =>
  draft.solve && hasParameter(draft, draft.solve.name) ? draft.solve : undefined;

function targetOf({ fixings, terms }: Draft, typed: string): unknown {
  const share = typed.trim().endsWith('%') ? parseFraction(typed.trim()) : undefined;
  if (share === undefined) return boxValue('amount', typed) ?? REQUIRED;
  if (fixings === 'none') return new Refused('must be an amount, as there are no fixings', typed);
  return Number((share * (readBox('amount', terms.notional)?.value ?? 1)).toPrecision(15));
}

export function solveFields(draft: Draft): Fields | undefined {
  const solve = solveInForce(draft);
  return (
    solve && {
      for: solve.name,
      price: targetOf(draft, solve.price),
      asset: sweepsByAsset(solve.name) ? unlessBlank(solve.asset) : undefined,
    }
  );
}

export function solveDraft({ for: name, price, asset }: Solve): SolveDraft {
  return { name, price: boxText('amount', price), asset: plainText(asset) };
}

/** A second press on the same term ends the solving. A note aims at par. */
export function toggleSolve(draft: Draft, name: CaseSweep): void {
  const { solve, type } = draft;
  const price = solve?.price ?? (type === 'autocallable' ? '100%' : '');
  draft.solve = solve?.name === name ? undefined : { name, price, asset: '' };
}

export function solvedKind({ fixings }: Draft, name: CaseSweep): BoxKind {
  return PARAMETER_BOXES[name].kind ?? (fixings === 'none' ? 'number' : 'level');
}

/** The boxes that the answer goes in, each as the object that holds its text and the key there. */
function boxesOf(draft: Draft, { name, asset }: SolveDraft): [holder: object, key: string][] {
  if (name === 'rate' || name === 'correlation') return [[draft, name]];
  if (FIELD_KEYS.some((key) => key === name)) return [[draft.terms, name]];
  const assets = draft.assets.filter((_, i) => !asset || Number(asset) === i + 1);
  return sweepsByAsset(name) ? assets.map((one) => [one, name]) : [];
}

/** A curve has no one box for it, cases have an answer each, and a new term would rewrite a past. */
export function canTakeAnswer(draft: Draft): boolean {
  const boxes = draft.solve && draft.cases.length === 0 ? boxesOf(draft, draft.solve) : [];
  if (draft.terms.history && boxes.at(0)?.[0] === draft.terms) return false;
  return boxes.length > 0 && !boxes.some(([holder, key]) => isJson(`${Reflect.get(holder, key)}`));
}

/** `written` is the value in force before. `stderr` decides the digits that are kept. */
export function takeAnswer(draft: Draft, value: number, stderr: number, written: number): string[] {
  const solve = draft.solve!;
  const known = Math.ceil(Math.log10(Math.abs(value) / stderr)) + 2;
  const rounded = Number(value.toPrecision(Math.max(1, Math.min(DIGITS, known || DIGITS))));
  const text = boxText(solvedKind(draft, solve.name), rounded);
  if (solve.name === 'autocall') moveCallLevels(draft, rounded - written);
  else for (const [holder, key] of boxesOf(draft, solve)) Reflect.set(holder, key, text);
  draft.solve = undefined;
  return FIELD_KEYS.some((key) => key === solve.name)
    ? []
    : [`${PARAMETER_BOXES[solve.name].label} is now ${text}.`];
}
