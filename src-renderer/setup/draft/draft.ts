import type { SweepParameter } from '../../../src-shared/experiment/experiment.ts';
import type { MethodName } from '../../../src-shared/experiment/method-settings.ts';
import type { RiskMeasure } from '../../../src-shared/finance/measures.ts';
import type { Product } from '../../../src-shared/finance/problem.ts';
import type { CaseKey } from './case-columns.ts';
import type { TermKey } from './terms.ts';

/** The form as typed. It is all text, valid or not, and blank means left out. */
export interface Draft {
  type: Product['type'] | '';
  /** With `given`, each asset has its own. */
  fixings: 'none' | 'spots' | 'given';
  /** A Bermudan's dates are `terms.exercise`. */
  style: 'european' | 'bermudan' | 'american';
  terms: Record<TermKey, string>;
  /** These two turn a single autocall level into one for each observation. */
  stepDown: string;
  firstCall: string;

  date: string;
  rate: string;
  assets: AssetDraft[];
  /** One number for every pair, or a matrix with a row for each asset. */
  correlation: string | string[][];

  name: string;
  seed: string;
  measures: RiskMeasure[];
  methods: MethodDraft[];
  caseColumns: CaseKey[];
  cases: CaseDraft[];
  sweep: { parameter: SweepParameter | ''; values: string; asset: string };
}

export type AssetDraft = Record<'name' | 'spot' | 'vol' | 'dividend' | 'weight' | 'fixing', string>;
export type CaseDraft = Partial<Record<CaseKey, string>>;

export interface MethodDraft {
  method: MethodName;
  /** A setting inside another has a dotted key, such as `ranges.spot`. */
  settings: Record<string, string>;
  /** The `contractMark` of the form when the method was added or last edited. */
  chosenFor: number;
}
