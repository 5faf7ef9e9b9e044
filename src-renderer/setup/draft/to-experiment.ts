import type { OptionFields, SweepParameter } from '../../../src-shared/experiment/experiment.ts';
import { OPTION_FIELDS } from '../../../src-shared/experiment/option-terms.ts';
import { sweptMethods } from '../../../src-shared/experiment/sweeps.ts';
import { sweepsByAsset } from '../../../src-shared/experiment/swept-problem.ts';
import { FLAT_MEASURES } from '../../../src-shared/finance/measures.ts';
import { folded } from '../../../src-shared/input/suggest.ts';
import { assetName } from '../../app/format.ts';
import { CASE_COLUMNS, CASE_KEYS, partOf } from './case-columns.ts';
import type { AssetDraft, CaseDraft, Draft, MethodDraft } from './draft.ts';
import { asMeant, isPercentKey } from './percentages.ts';
import { steppedLevels } from './step-down.ts';
import { TERM_KEYS, TERMS, valueOf, type TermKey } from './terms.ts';
import { splitList, splitValues, unlessBlank } from './text.ts';

type Fields = Record<string, unknown>;

/** Whether any contract in the form takes this field. The form hides it otherwise. */
export function takesField(draft: Draft, field: keyof OptionFields): boolean {
  const cases = draft.cases.length > 0 ? draft.cases : [{}];
  const types = new Set(cases.map(({ type }) => folded(unlessBlank(type) ?? draft.type)));
  return Object.entries(OPTION_FIELDS).some(
    ([type, fields]) => types.has(folded(type)) && fields.includes(field),
  );
}

/** Whether a term means anything beside the others. One that does not is hidden and left out. */
export function termApplies(draft: Draft, key: TermKey): boolean {
  const has = (other: TermKey): boolean =>
    [draft.terms, ...draft.cases].some((terms) => !/^(?:no)?$/.test(terms[other]?.trim() ?? ''));
  const conditions: Partial<Record<TermKey, () => boolean>> = {
    exercise: () => draft.style === 'bermudan',
    knockInObserved: () => has('knockIn'),
    knockedIn: () => has('knockIn') && has('knockInObserved'),
    missedCoupons: () => has('memory') && has('couponBarrier'),
  };
  return takesField(draft, key) && (conditions[key]?.() ?? true);
}

/** Whether the form has the parameter. A sweep of one that it has not is left out. */
export function canSweep(draft: Draft, parameter: SweepParameter): boolean {
  const methods = sweptMethods(parameter);
  if (methods) return draft.methods.some(({ method }) => methods.includes(method));
  const term = TERM_KEYS.find((key) => key === parameter);
  if (!term) return true;
  const isBlank = [draft.terms, ...draft.cases].every((terms) => !unlessBlank(terms[term]));
  return takesField(draft, term) && !(term === 'autocall' && isBlank);
}

/** Undefined when nothing is filled in. */
function filled(fields: Fields): Fields | undefined {
  const entries = Object.entries(fields).filter(([, value]) => value !== undefined);
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

/** Cases may have different numbers of assets, so beside them a column ends at its last entry. */
function column(draft: Draft, key: keyof AssetDraft): (string | undefined)[] | undefined {
  const cells = draft.assets.map((asset) =>
    unlessBlank(isPercentKey(key) ? asMeant(key, asset[key]) : asset[key]),
  );
  if (!cells.some(Boolean)) return undefined;
  const isRagged = draft.cases.length > 0 && key !== 'name' && key !== 'dividend';
  return isRagged ? cells.slice(0, cells.findLastIndex(Boolean) + 1) : cells;
}

export function marketFields(draft: Draft): Fields | undefined {
  const { date, rate, assets, correlation, cases } = draft;
  const isLone = assets.length === 1 && cases.length === 0;
  const typed = Array.isArray(correlation) ? correlation : unlessBlank(correlation);
  return filled({
    date: unlessBlank(date),
    rate: unlessBlank(asMeant('rate', rate)),
    spots: column(draft, 'spot'),
    vols: column(draft, 'vol'),
    dividends: column(draft, 'dividend')?.map((text) => text ?? 0),
    correlation: isLone ? undefined : typed,
    names: column(draft, 'name')?.map((name, i) => name ?? assetName(undefined, i)),
  });
}

function optionFields(draft: Draft): Fields | undefined {
  const terms = TERM_KEYS.filter((key) => termApplies(draft, key)).map(
    (key) => [key, valueOf(TERMS[key], draft.terms[key])] as const,
  );
  const typed = Object.fromEntries(terms);
  const fixings = {
    none: undefined,
    spots: 'spots',
    given: column(draft, 'fixing') ?? draft.assets.map(() => undefined),
  };
  const exercise = { european: undefined, american: 'american', bermudan: typed.exercise };
  return filled({
    type: unlessBlank(draft.type),
    weights: takesField(draft, 'weights') ? column(draft, 'weight') : undefined,
    fixings: fixings[draft.fixings],
    ...typed,
    exercise: takesField(draft, 'exercise') ? exercise[draft.style] : undefined,
    autocall: typed.autocall && (steppedLevels(draft) ?? typed.autocall),
  });
}

function caseFields(own: CaseDraft): Fields {
  const parts: Record<'market' | 'option', Fields> = { market: {}, option: {} };
  for (const key of CASE_KEYS) {
    const part = partOf(key);
    if (part) parts[part][key] = valueOf(CASE_COLUMNS[key], own[key]);
  }
  return {
    label: unlessBlank(own.label),
    market: filled(parts.market),
    option: filled(parts.option),
  };
}

function methodFields({ method, settings }: MethodDraft): Fields {
  const fields: Fields = { method };
  for (const [key, text] of Object.entries(settings).filter(([, text]) => unlessBlank(text))) {
    const [outer, inner] = key.split('.');
    if (inner) fields[outer] = { ...(fields[outer] as Fields), [inner]: text };
    else fields[key] = key === 'hidden' ? splitList(text) : text;
  }
  return fields;
}

function sweepFields(draft: Draft): Fields | undefined {
  const { parameter, values, asset } = draft.sweep;
  if (!parameter || !canSweep(draft, parameter)) return undefined;
  return {
    parameter,
    values: splitValues(values).map((value) =>
      isPercentKey(parameter) ? asMeant(parameter, String(value)) : value,
    ),
    asset: sweepsByAsset(parameter) ? unlessBlank(asset) : undefined,
  };
}

/** What is priced, apart from how. */
export function contractFields(draft: Draft): Fields {
  return {
    market: marketFields(draft),
    option: optionFields(draft),
    cases: draft.cases.length > 0 ? draft.cases.map(caseFields) : undefined,
  };
}

/** A hash of what is priced. A method that was chosen under another mark is left over. */
export function contractMark(draft: Draft): number {
  const text = JSON.stringify([contractFields(draft), draft.sweep]);
  let mark = 0;
  for (let i = 0; i < text.length; i++) mark = (Math.imul(mark, 31) + text.charCodeAt(i)) | 0;
  return mark;
}

/** The form in the shape of an experiment file. Numbers stay text, for the one schema to read. */
export function experimentFields(draft: Draft): Fields {
  const measures = FLAT_MEASURES.filter((measure) => draft.measures.includes(measure));
  return {
    name: unlessBlank(draft.name),
    seed: unlessBlank(draft.seed),
    ...contractFields(draft),
    ...(measures.length > 0 && {
      measures: measures.length === FLAT_MEASURES.length ? 'all' : measures,
    }),
    methods: draft.methods.map(methodFields),
    sweep: sweepFields(draft),
  };
}
