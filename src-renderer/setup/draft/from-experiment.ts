// The form for an experiment. to-experiment.ts turns it back without loss.
import type {
  CaseFields,
  Experiment,
  MarketFields,
  OptionFields,
} from '../../../src-shared/experiment/experiment.ts';
import type { MethodSettings } from '../../../src-shared/experiment/method-settings.ts';
import { UNTITLED } from '../../../src-shared/experiment/run-name.ts';
import { sweepsOf } from '../../../src-shared/experiment/sweeps.ts';
import { riskMeasuresOf } from '../../../src-shared/finance/measures.ts';
import { settingOf } from '../method-catalogue.ts';
import { FIELD_KEYS, formsIn, TERM_KEYS, TERMS } from '../products/products.ts';
import { CASE_COLUMNS, CASE_KEYS } from './case-columns.ts';
import {
  BLANK_ASSET,
  type AssetDraft,
  type CaseDraft,
  type Draft,
  type Extra,
  type MethodDraft,
} from './draft.ts';
import { EXTRA_NAMES, isShown } from './extras.ts';
import { isObject, textOf, valueText } from './reading.ts';
import { solveDraft } from './solve-draft.ts';
import { sweepDraft } from './sweep-draft.ts';
import { plainText } from './text.ts';
import { contractMark } from './to-experiment.ts';

type MarketDraft = Pick<
  Draft,
  'date' | 'rate' | 'creditSpread' | 'model' | 'quotedAt' | 'correlation'
> & { assets: Partial<AssetDraft>[] };

const longest = (lists: unknown[]): number =>
  Math.max(1, ...lists.filter(Array.isArray).map((list) => list.length));

export function correlationDraft(value: MarketFields['correlation']): Draft['correlation'] {
  return Array.isArray(value) ? value.map((row) => row.map(plainText)) : plainText(value);
}

/** Its assets have what a market says of them, and nothing that is the contract's. */
export function marketDraft(market: MarketFields): MarketDraft {
  const { names, spots, vols, dividends, quanto } = market;
  return {
    date: market.date ?? '',
    rate: valueText('rate', market.rate),
    creditSpread: valueText('rate', market.creditSpread),
    model: market.model ?? '',
    quotedAt: valueText(undefined, market.quotedAt),
    correlation: correlationDraft(market.correlation),
    assets: Array.from(
      { length: longest([names, spots, vols, dividends, quanto, market.correlation]) },
      (_, i) => ({
        name: names?.[i] ?? '',
        spot: valueText('number', spots?.[i]),
        vol: valueText('vol', vols?.[i]),
        dividend: valueText('rate', dividends?.[i]),
        ownRate: valueText('rate', quanto?.[i]?.rate),
        fxVol: valueText('vol', quanto?.[i]?.fxVol),
        fxCorrelation: valueText('fraction', quanto?.[i]?.correlation),
      }),
    ),
  };
}

function assetDrafts(
  quoted: Partial<AssetDraft>[],
  { weights, fixings }: OptionFields,
): AssetDraft[] {
  return Array.from({ length: longest([quoted, weights, fixings]) }, (_, i) => ({
    ...BLANK_ASSET,
    ...quoted[i],
    weight: plainText(weights?.[i]),
    fixing: Array.isArray(fixings) ? valueText('number', fixings[i]) : '',
  }));
}

function caseDraft({ label, market, option }: CaseFields): CaseDraft {
  const fields = { label, ...market, ...option };
  const given = CASE_KEYS.filter((key) => fields[key] !== undefined);
  return Object.fromEntries(given.map((key) => [key, textOf(CASE_COLUMNS[key], fields[key])]));
}

export function methodDraft({ method, ...given }: MethodSettings, chosenFor: number): MethodDraft {
  const entries = Object.entries<unknown>(given).flatMap(([key, value]): [string, unknown][] =>
    isObject(value) && !Array.isArray(value)
      ? Object.entries(value).map(([inner, own]) => [`${key}.${inner}`, own])
      : [[key, value]],
  );
  const texts = entries.map(([key, value]): [string, string] => [
    key,
    Array.isArray(value) ? plainText(value) : valueText(settingOf(method, key)?.kind, value),
  ]);
  return { method, settings: Object.fromEntries(texts), chosenFor };
}

function termTexts(option: OptionFields): Draft['terms'] {
  const terms = Object.fromEntries(TERM_KEYS.map((key) => [key, ''])) as Draft['terms'];
  for (const key of FIELD_KEYS) {
    const text = textOf(TERMS[key], option[key]);
    const { choices, isSwitch } = TERMS[key];
    const isDefault = choices ? !(text in choices) : isSwitch && text === 'no';
    if (!isDefault) terms[key] = text;
  }
  if (option.fixings) terms.strike = valueText('level', option.strike);
  return terms;
}

export function draftOf(experiment: Partial<Experiment>): Draft {
  const {
    name = UNTITLED,
    seed = 1,
    market = {},
    option = {},
    methods = [],
    measures,
  } = experiment;
  const { type = '', fixings = 'none' } = option;
  const cases = experiment.cases?.map(caseDraft) ?? [];
  const overridden = CASE_KEYS.filter((key) => key !== 'label' && cases.some((own) => key in own));
  const { assets, ...quoted } = marketDraft(market);
  const draft: Draft = {
    type,
    fixings: Array.isArray(fixings) ? 'given' : fixings,
    terms: termTexts(option),
    extras: [],
    leftAs: {},
    ...quoted,
    assets: assetDrafts(assets, option),
    name: name === UNTITLED ? '' : name,
    seed: String(seed),
    repeats: plainText(experiment.repeats),
    measures: measures === 'all' ? measures : riskMeasuresOf(measures),
    methods: [],
    caseColumns: ['label', ...(overridden.length > 0 ? overridden : (['spots'] as const))],
    cases,
    sweeps: sweepsOf(experiment).map(sweepDraft),
    solve: experiment.solve && solveDraft(experiment.solve),
  };
  for (const form of formsIn(draft)) form.fill(draft, option);
  draft.extras = (Object.keys(EXTRA_NAMES) as Extra[]).filter((extra) => isShown(draft, extra));
  const mark = contractMark(draft);
  return { ...draft, methods: methods.map((settings) => methodDraft(settings, mark)) };
}
