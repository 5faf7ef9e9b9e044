import type {
  CaseFields,
  Experiment,
  MarketFields,
  OptionFields,
} from '../../../src-shared/experiment/experiment.ts';
import type { MethodSettings } from '../../../src-shared/experiment/method-settings.ts';
import { UNTITLED } from '../../../src-shared/experiment/run-name.ts';
import { riskMeasuresOf } from '../../../src-shared/finance/measures.ts';
import { CASE_COLUMNS, CASE_KEYS } from './case-columns.ts';
import type { AssetDraft, CaseDraft, Draft, MethodDraft } from './draft.ts';
import { isPercentKey } from './percentages.ts';
import { observationCount, stepDownOf } from './step-down.ts';
import { TERM_KEYS, TERMS, textOf } from './terms.ts';
import { percentText, plainText } from './text.ts';
import { contractMark } from './to-experiment.ts';

export function assetDrafts(market: MarketFields, option: OptionFields = {}): AssetDraft[] {
  const { names, spots, vols, dividends, correlation } = market;
  const { weights, fixings } = option;
  const lists = [names, spots, vols, dividends, weights, fixings, correlation];
  const length = Math.max(1, ...lists.filter(Array.isArray).map((list) => list.length));
  return Array.from({ length }, (_, i) => ({
    name: names?.[i] ?? '',
    spot: plainText(spots?.[i]),
    vol: percentText(vols?.[i] as number),
    dividend: percentText(dividends?.[i] as number),
    weight: plainText(weights?.[i]),
    fixing: Array.isArray(fixings) ? plainText(fixings[i]) : '',
  }));
}

export function correlationDraft(value: MarketFields['correlation']): Draft['correlation'] {
  return Array.isArray(value) ? value.map((row) => row.map(plainText)) : plainText(value);
}

function caseDraft({ label, market, option }: CaseFields): CaseDraft {
  const fields = { label, ...market, ...option };
  const given = CASE_KEYS.filter((key) => fields[key] !== undefined);
  return Object.fromEntries(given.map((key) => [key, textOf(CASE_COLUMNS[key], fields[key])]));
}

export function methodDraft({ method, ...given }: MethodSettings, chosenFor: number): MethodDraft {
  const entries = Object.entries<unknown>(given).flatMap(([key, value]) =>
    typeof value === 'object' && value !== null && !Array.isArray(value)
      ? Object.entries(value as Record<string, number>).map(([inner, range]) => [
          `${key}.${inner}`,
          inner === 'correlation' ? plainText(range) : percentText(range),
        ])
      : [[key, plainText(value)]],
  );
  return { method, settings: Object.fromEntries(entries) as Record<string, string>, chosenFor };
}

type TermsDraft = Pick<Draft, 'type' | 'fixings' | 'style' | 'terms' | 'stepDown' | 'firstCall'>;

function termsDraft(option: OptionFields): TermsDraft {
  const { type = '', fixings = 'none', exercise = 'european', strike } = option;
  const entries = TERM_KEYS.map((key) => [key, textOf(TERMS[key], option[key])]);
  const terms = Object.fromEntries(entries) as Draft['terms'];
  // A list or a box shows its default as a blank.
  for (const key of ['right', 'knockInObserved', 'memory', 'knockedIn'] as const) {
    if (['call', 'maturity', 'no'].includes(terms[key])) terms[key] = '';
  }
  if (typeof exercise === 'string') terms.exercise = '';
  if (option.fixings && typeof strike === 'number') terms.strike = percentText(strike);
  return {
    type,
    fixings: Array.isArray(fixings) ? 'given' : fixings,
    style: typeof exercise === 'string' ? exercise : 'bermudan',
    terms,
    stepDown: '',
    firstCall: '',
  };
}

/** Levels that fall evenly become a level, a step and a first date, and then follow the schedule. */
function foldCallLevels(draft: Draft, levels: OptionFields['autocall']): void {
  const found = stepDownOf(levels);
  if (!found || draft.cases.length > 0 || [levels].flat().length !== observationCount(draft))
    return;
  draft.terms.autocall = percentText(found.level);
  draft.stepDown = found.step === 0 ? '' : percentText(found.step);
  draft.firstCall = found.first === 1 ? '' : String(found.first);
}

/** The form for an experiment. `experimentFields` turns it back without loss. */
export function draftOf(experiment: Partial<Experiment>): Draft {
  const { name = UNTITLED, seed = 1, market = {}, option = {}, methods = [] } = experiment;
  const sweep = [experiment.sweep].flat()[0];
  const cases = experiment.cases?.map(caseDraft) ?? [];
  const overridden = CASE_KEYS.filter((key) => key !== 'label' && cases.some((own) => key in own));
  const parameter = sweep?.parameter ?? '';
  const draft: Draft = {
    ...termsDraft(option),
    date: market.date ?? '',
    rate: percentText(market.rate as number),
    assets: assetDrafts(market, option),
    correlation: correlationDraft(market.correlation),
    name: name === UNTITLED ? '' : name,
    seed: String(seed),
    measures: riskMeasuresOf(experiment.measures),
    methods: [],
    caseColumns: ['label', ...(overridden.length > 0 ? overridden : (['spots'] as const))],
    cases,
    sweep: {
      parameter,
      values: plainText(
        isPercentKey(parameter) ? sweep?.values.map(Number).map(percentText) : sweep?.values,
      ),
      asset: plainText(sweep?.asset),
    },
  };
  foldCallLevels(draft, option.autocall);
  const mark = contractMark(draft);
  return { ...draft, methods: methods.map((settings) => methodDraft(settings, mark)) };
}
