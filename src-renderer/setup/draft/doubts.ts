import { markShownBy, parseNumber } from '../../../src-shared/input/numbers.ts';
import type { InputIssue } from '../../../src-shared/input/input-error.ts';
import { LIMITS } from '../../../src-shared/input/limits.ts';
import type { Draft } from './draft.ts';
import { observationCount, singleCallLevel, typedStep } from './step-down.ts';
import { percentText, splitList } from './text.ts';
import { takesField, termApplies } from './to-experiment.ts';

/** Typed with no percent sign, a larger yield or rate is more often a percentage than a fraction. */
const LARGEST_BARE_YIELD = 0.15;

/** From 1 on there is no doubt: it is a percentage. */
export function doubtOfYield(text: string, per = ' a year'): string | undefined {
  const value = parseNumber(text) ?? 0;
  if (Math.abs(value) <= LARGEST_BARE_YIELD || Math.abs(value) >= LIMITS.rate) return undefined;
  const asRead = percentText(value);
  // Left alone: a fraction that no percentage writes exactly, which came from a file.
  if (!asRead.endsWith('%')) return undefined;
  return `${value} is ${asRead}${per}. Did you mean ${value}%? Write ${value}%, or ${asRead} if you mean that`;
}

function doubtOfSpot(text: string): string | undefined {
  if (parseNumber(text) !== undefined || markShownBy(text) !== 'either') return undefined;
  return `${text} can be read in two ways. Write ${text.replace(',', '')} or ${text.replace(',', '.')}`;
}

const at = (field: string, message: string | false | undefined): InputIssue[] =>
  message ? [{ field, message }] : [];

/** The step and the first date are the form's own fields, which no schema sees. */
function stepDownIssues(draft: Draft): InputIssue[] {
  if (singleCallLevel(draft) === undefined) return [];
  const first = Number(draft.firstCall.trim() || 1);
  const count = observationCount(draft) ?? LIMITS.observations;
  const isObservation = Number.isInteger(first) && first >= 1 && first <= count;
  return [
    ...at('stepDown', typedStep(draft) === undefined && 'must be a percentage, such as 2.5%'),
    ...at('stepDown', doubtOfYield(draft.stepDown, '')),
    ...at('firstCall', !isObservation && `must be the number of an observation, 1 to ${count}`),
  ];
}

/** What the schema cannot see, or would read as it was hardly meant. The form waits until it is settled. */
export function doubtsOf(draft: Draft): InputIssue[] {
  const { rate, assets, cases, terms } = draft;
  const lacksDates = termApplies(draft, 'exercise') && !terms.exercise.trim();
  // The schema asks for a strike only once it has a maturity and a market.
  const lacksStrike =
    cases.length === 0 &&
    draft.type !== 'autocallable' &&
    termApplies(draft, 'strike') &&
    !terms.strike.trim();
  return [
    ...at('option.strike', lacksStrike && 'is required'),
    ...at('option.exercise', lacksDates && 'is required'),
    ...at('option.coupon', takesField(draft, 'coupon') && doubtOfYield(terms.coupon, '')),
    ...(takesField(draft, 'autocall') ? stepDownIssues(draft) : []),
    ...at('market.rate', doubtOfYield(rate)),
    ...assets.flatMap(({ spot, dividend, fixing }, i) => [
      ...at(`market.spots[${i}]`, doubtOfSpot(spot)),
      ...at(`market.dividends[${i}]`, doubtOfYield(dividend)),
      ...(draft.fixings === 'given' && cases.length === 0
        ? at(`option.fixings[${i}]`, fixing.trim() ? doubtOfSpot(fixing) : 'is required')
        : []),
    ]),
    ...cases.flatMap((own, c) => [
      ...at(`cases[${c}].market.rate`, doubtOfYield(own.rate ?? '')),
      ...splitList(own.dividends ?? '').flatMap((text, i) =>
        at(`cases[${c}].market.dividends[${i}]`, doubtOfYield(text)),
      ),
    ]),
  ];
}
