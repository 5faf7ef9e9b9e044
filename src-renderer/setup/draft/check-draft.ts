import { parseExperiment } from '../../../src-shared/experiment/experiment-schema.ts';
import type { Experiment } from '../../../src-shared/experiment/experiment.ts';
import { InputError, type InputIssue } from '../../../src-shared/input/input-error.ts';
import type { Draft } from './draft.ts';
import { withoutRefusals, type Fields } from './reading.ts';
import { experimentFields } from './to-experiment.ts';

export interface Checked {
  /** Set when the terms and the market are valid, whatever the methods and the sweep. */
  contract?: Experiment;
  /** Set when all is valid. */
  experiment?: Experiment;
  issues: InputIssue[];
}

export function issuesOf(error: unknown): InputIssue[] {
  if (error instanceof InputError) return error.issues;
  return error instanceof Error ? [{ field: '', message: error.message }] : [];
}

function tryParsing(fields: Fields): Omit<Checked, 'contract'> {
  try {
    return { experiment: parseExperiment(fields), issues: [] };
  } catch (error) {
    return { issues: issuesOf(error) };
  }
}

/** The schema stops at malformed fields. A second pass without them finds what else is wrong. */
function hiddenIssues(fields: Fields, found: InputIssue[]): InputIssue[] {
  const faulty = found.map(({ field }) => field.split(/[.[]/));
  const without = (part: string): Fields =>
    Object.fromEntries(
      Object.entries(fields[part] ?? {}).filter(
        ([key]) => !faulty.some(([outer, inner]) => outer === part && inner === key),
      ),
    );
  const rest = { ...fields, market: without('market'), option: without('option') };
  return tryParsing(rest).issues.filter(({ field, message }) =>
    faulty.every(([, key]) => !`${field} ${message}`.includes(key)),
  );
}

/** The form from top to bottom. */
const ORDER = ['option.strike', 'option', 'market.spots', 'market.vols', 'market', ''];
const rank = ({ field }: InputIssue): number => ORDER.findIndex((start) => field.startsWith(start));

const isWithin = (inner: string, outer: string): boolean =>
  `${inner}.`.replaceAll('[', '.').startsWith(`${outer}.`.replaceAll('[', '.'));

/** All that is wrong with the form, with one issue for a field. */
export function checkDraft(draft: Draft): Checked {
  const refusals: InputIssue[] = [];
  const fields = withoutRefusals(experimentFields(draft), refusals) as Fields;
  const whole = tryParsing(fields);
  if (whole.experiment && refusals.length === 0) return { ...whole, contract: whole.experiment };
  const { market, option, cases } = fields;
  // Until it has a target, the ticket shows its plain price.
  const solve = draft.solve?.price.trim() ? fields.solve : undefined;
  const priced = { market, option, cases, solve, methods: [{ method: 'auto' }] };
  const contract = tryParsing(priced);
  const hidden = contract.experiment ? [] : hiddenIssues(priced, contract.issues);
  // A box's refusal says more than the schema does of that box, or of the list that it is in.
  const found = [...contract.issues, ...hidden, ...whole.issues].filter(
    ({ field }) => !refusals.some((refusal) => isWithin(refusal.field, field)),
  );
  const isPriced = !refusals.some(
    ({ field }) => field.split(/[.[]/)[0] in { market, option, cases, ...(solve ? { solve } : {}) },
  );
  return {
    contract: isPriced ? contract.experiment : undefined,
    issues: [
      ...new Map([...found, ...refusals].map((issue) => [issue.field, issue])).values(),
    ].sort((a, b) => rank(a) - rank(b)),
  };
}
