// The form in the shape of an experiment file. A value that a box refuses is a `Refused`.
import { RISK_MEASURES } from '../../../src-shared/finance/measures.ts';
import { assetName } from '../../app/format.ts';
import { readBox, type BoxKind } from '../../controls/box-reading.ts';
import { settingOf } from '../method-catalogue.ts';
import { takesField } from '../products/product-form.ts';
import { formsIn, TERM_KEYS, termApplies, TERMS } from '../products/products.ts';
import { CASE_COLUMNS, CASE_KEYS, partOf } from './case-columns.ts';
import {
  ASSET_KINDS,
  type CaseDraft,
  type Draft,
  type MethodDraft,
  type TermKey,
} from './draft.ts';
import { boxValue, filled, isJson, Refused, REQUIRED, valueOf, type Fields } from './reading.ts';
import { solveFields } from './solve-draft.ts';
import { sweepFields } from './sweep-draft.ts';
import { splitWidths, unlessBlank } from './text.ts';

/** Cases may have different numbers of assets, so beside them a column ends at its last entry. */
function column({ assets, cases }: Draft, key: keyof typeof ASSET_KINDS): unknown[] | undefined {
  const values = assets.map((asset) => boxValue(ASSET_KINDS[key], asset[key]));
  const count = values.findLastIndex((value) => value !== undefined) + 1;
  if (count === 0) return undefined;
  return cases.length > 0 && key !== 'dividend' ? values.slice(0, count) : values;
}

function correlationFields({ correlation }: Draft): unknown {
  if (!Array.isArray(correlation)) return boxValue('fraction', correlation);
  // A blank pair is asked for once, and not again across the diagonal.
  return correlation.map((row, i) =>
    row.map((text, j) => boxValue('fraction', text) ?? (i <= j ? REQUIRED : 0)),
  );
}

function quantoFields({ assets }: Draft): unknown {
  const each = assets.map(({ ownRate, fxVol, fxCorrelation }) =>
    filled({
      rate: boxValue('rate', ownRate),
      fxVol: boxValue('vol', fxVol),
      correlation: boxValue('fraction', fxCorrelation),
    }),
  );
  const blank = { rate: REQUIRED, fxVol: REQUIRED, correlation: REQUIRED };
  return each.some(Boolean) ? each.map((own) => (own ? { ...blank, ...own } : null)) : undefined;
}

export function marketFields(draft: Draft): Fields | undefined {
  const { date, rate, assets, cases } = draft;
  const isLone = assets.length === 1 && cases.length === 0;
  const isNamed = assets.some(({ name }) => name.trim());
  return filled({
    date: boxValue('date', date),
    rate: boxValue('rate', rate),
    creditSpread: boxValue('rate', draft.creditSpread),
    spots: column(draft, 'spot'),
    vols: column(draft, 'vol'),
    dividends: column(draft, 'dividend')?.map((value) => value ?? 0),
    quanto: quantoFields(draft),
    model: unlessBlank(draft.model),
    quotedAt: boxValue('number', draft.quotedAt),
    correlation: isLone ? undefined : correlationFields(draft),
    names: isNamed
      ? assets.map(({ name }, i) => unlessBlank(name) ?? assetName(undefined, i))
      : undefined,
  });
}

export function termKind(draft: Draft, key: TermKey): BoxKind | undefined {
  return TERMS[key].kindIn?.(draft) ?? TERMS[key].kind;
}

function termValue(draft: Draft, key: TermKey): unknown {
  const kind = termKind(draft, key);
  const text = draft.terms[key];
  // The schema never sees such a box, and so cannot refuse it.
  if (kind && TERMS[key].partOf && isJson(text)) return new Refused('must be a number', text);
  // As the box will show it once it is left.
  return valueOf(TERMS[key], (kind && readBox(kind, text)?.shown) ?? text);
}

function fixingsFields(draft: Draft): unknown {
  if (draft.fixings !== 'given') return draft.fixings === 'none' ? undefined : draft.fixings;
  if (draft.cases.length > 0) return column(draft, 'fixing');
  return draft.assets.map(({ fixing }) => boxValue('number', fixing) ?? REQUIRED);
}

function optionFields(draft: Draft): Fields | undefined {
  const keys = TERM_KEYS.filter((key) => termApplies(draft, key));
  const typed = Object.fromEntries(keys.map((key) => [key, termValue(draft, key)]));
  const fields = keys.filter((key) => !TERMS[key].partOf || typed[key] instanceof Refused);
  return filled({
    type: unlessBlank(draft.type),
    weights: takesField(draft, 'weights') ? column(draft, 'weight') : undefined,
    fixings: fixingsFields(draft),
    ...Object.fromEntries(fields.map((key) => [key, typed[key]])),
    ...formsIn(draft).reduce((made, form) => ({ ...made, ...form.fields(draft, typed) }), {}),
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

function settingValue({ method, settings }: MethodDraft, key: string): unknown {
  const text = settings[key];
  if (key === 'hidden') return splitWidths(text);
  const kind = settingOf(method, key)?.kind;
  return kind ? boxValue(kind, text) : text;
}

function methodFields(draft: MethodDraft): Fields {
  const fields: Fields = { method: draft.method };
  for (const key of Object.keys(draft.settings).filter((own) => unlessBlank(draft.settings[own]))) {
    const [outer, inner] = key.split('.');
    const value = settingValue(draft, key);
    fields[outer] = inner ? { ...(fields[outer] as Fields), [inner]: value } : value;
  }
  return fields;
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
  const text = JSON.stringify([contractFields(draft), draft.sweeps]);
  let mark = 0;
  for (let i = 0; i < text.length; i++) mark = (Math.imul(mark, 31) + text.charCodeAt(i)) | 0;
  return mark;
}

function measuresFields({ measures }: Draft): unknown {
  if (measures === 'all') return measures;
  return measures.length > 0
    ? RISK_MEASURES.filter((measure) => measures.includes(measure))
    : undefined;
}

export function experimentFields(draft: Draft): Fields {
  return {
    name: unlessBlank(draft.name),
    seed: boxValue('number', draft.seed),
    ...contractFields(draft),
    measures: measuresFields(draft),
    methods: draft.methods.map(methodFields),
    sweep: sweepFields(draft),
    repeats: boxValue('number', draft.repeats),
    solve: solveFields(draft),
  };
}
