import type {
  CaseSweep,
  MarketFields,
  OptionFields,
} from '../../../src-shared/experiment/experiment.ts';
import type { MethodName } from '../../../src-shared/experiment/method-settings.ts';
import type { RiskMeasure } from '../../../src-shared/finance/measures.ts';
import type { Product } from '../../../src-shared/finance/problem.ts';

/** The fields of a contract that a user writes. */
export type OptionKey = Exclude<keyof OptionFields, 'paymentTimes' | 'standing'>;
/** Those that one box holds. The others belong to the assets, or take several boxes. */
export type FieldKey = Exclude<OptionKey, 'type' | 'weights' | 'fixings' | 'calendar' | 'averaged'>;
/** Boxes that make a field together with others. */
export type PartKey =
  'style' | 'stepDown' | 'firstCall' | 'averagedCount' | 'roll' | 'endOfMonth' | 'holidays';
/** A part of the form that most tickets do without. */
export type Extra =
  'averaging' | 'issuerCall' | 'life' | 'calendar' | 'quanto' | 'creditSpread' | 'repeats';
export type TermKey = FieldKey | PartKey;
export type CaseKey = 'label' | keyof MarketFields | OptionKey;

/**
 * The form as typed. It is all text, valid or not, and blank means left out. What no box can spell,
 * such as a surface, is the JSON of an experiment file.
 */
export interface Draft {
  type: Product['type'] | '';
  /** With `given`, each asset has its own. */
  fixings: 'none' | 'spots' | 'given' | 'start';
  terms: Record<TermKey, string>;
  /** Those that stay in sight while they are blank. */
  extras: Extra[];
  /** The date after which call levels are numbered, once the valuation date has moved from it. */
  numberedFrom?: string;
  /** What each product had when the user left it for another. */
  leftAs: Partial<Record<Draft['type'], LeftTerms>>;
  /** The strike before and after its units last changed, so that going back loses no digit. */
  converted?: { from: string; to: string };

  date: string;
  rate: string;
  creditSpread: string;
  model: NonNullable<MarketFields['model']> | '';
  quotedAt: string;
  assets: AssetDraft[];
  /** One number for every pair, or a matrix with a row for each asset. */
  correlation: string | string[][];

  name: string;
  seed: string;
  repeats: string;
  measures: 'all' | RiskMeasure[];
  methods: MethodDraft[];
  caseColumns: CaseKey[];
  cases: CaseDraft[];
  sweeps: SweepDraft[];
  solve?: SolveDraft;
}

export interface SweepDraft {
  /** Of a parameter or a setting. */
  name: string;
  values: string;
  /** Counted from 1. Blank is all together. */
  asset: string;
}

export interface SolveDraft {
  name: CaseSweep;
  /** An amount, or a percentage of the notional. */
  price: string;
  asset: string;
}

export interface LeftTerms {
  fixings: Draft['fixings'];
  strike: string;
  weights: string[];
}

export const BLANK_ASSET = {
  name: '',
  spot: '',
  vol: '',
  dividend: '',
  weight: '',
  fixing: '',
  /** Over the averaging dates that are past. */
  mean: '',
  /** These three are blank but for a quanto. */
  ownRate: '',
  fxVol: '',
  fxCorrelation: '',
};
export type AssetDraft = typeof BLANK_ASSET;
export const ASSET_KINDS = {
  spot: 'number',
  fixing: 'number',
  mean: 'number',
  vol: 'vol',
  dividend: 'rate',
  weight: 'fraction',
  ownRate: 'rate',
  fxVol: 'vol',
  fxCorrelation: 'fraction',
} as const;
export type CaseDraft = Partial<Record<CaseKey, string>>;

export interface MethodDraft {
  method: MethodName;
  /** A setting inside another has a dotted key, such as `ranges.spot`. */
  settings: Record<string, string>;
  /** The `contractMark` of the form when the method was added or last edited. */
  chosenFor: number;
}
