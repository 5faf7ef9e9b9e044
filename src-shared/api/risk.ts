// What can be asked about the risk of a stored run, and the answers. Amounts include the quantities.
import type { Time } from '../experiment/experiment.ts';
import type { Smile } from '../finance/scenario-set.ts';
import type { ScenarioFileOptions } from '../finance/scenario.ts';
import type { Losses } from '../finance/value-at-risk.ts';
import type { FileContent } from './api.ts';
import type { PriceHistoryOptions } from './price-history.ts';

export const RISK_LIMITS = {
  scenarios: 100_000,
  /** Trades × scenarios. */
  revaluations: 5e6,
  ladderSteps: 101,
  times: 250,
  paths: 2 ** 24,
} as const;

export const DEFAULT_LEVELS = { var: 0.99, exposure: 0.95 } as const;

export interface RiskRequest {
  id: number;
  /** Which method. By default, the first of those that priced the most trades. */
  label?: string;
  /** One case or trade alone. Of cases on different markets, the first is taken without it. */
  case?: string;
  /** For each trade that is sampled, in each market. */
  paths?: number;
}

export interface VarRequest extends RiskRequest {
  smile?: Smile;
  level?: number;
  /** One of these two is set. */
  scenarios?: { file: FileContent; options?: ScenarioFileOptions };
  history?: { files: FileContent[]; horizon?: number; options?: PriceHistoryOptions };
}

/** `heading` is one of a scenario file's, such as "return A" or "vol shift". */
export interface LadderAxis {
  heading: string;
  moves: number[];
}

export interface LadderRequest extends RiskRequest {
  smile?: Smile;
  /** One or two. A change has usual moves. */
  axes: (Pick<LadderAxis, 'heading'> & Partial<LadderAxis>)[];
}

export interface ExplainRequest extends RiskRequest {
  smile?: Smile;
  later: number;
}

export interface ExposureRequest extends RiskRequest {
  level?: number;
  times?: Time[];
}

export interface RiskReport {
  /** The label of the method whose marks it starts from. */
  method: string;
  /** The labels of the trades that could not be valued, and are left out. */
  missing: string[];
  warnings: string[];
}

export interface TradePnl {
  label: string;
  pnl: number[];
  /** "network", "paths" or a method's name. */
  valuedBy: string[];
}

export interface Revaluation extends RiskReport {
  /** One for each scenario. It counts what is paid while time passes. */
  pnl: number[];
  trades: TradePnl[];
  /** The standard errors that the pricing's paths leave. */
  pathStderr: { pnl: number[] };
}

export interface VarReport extends Revaluation, Losses {
  level: number;
  /** The names of the scenarios: their labels, their lines, or the dates on which they end. */
  scenarios: string[];
  /** With each trade's shares, which add up to the whole. */
  trades: (TradePnl & Losses)[];
  /** How far other scenarios, as many and from the same source, would move the two. */
  stderr: Losses;
  pathStderr: Revaluation['pathStderr'] & Losses;
}

/** With two axes, `pnl` goes through the first for each move of the second. */
export interface LadderReport extends Revaluation {
  axes: (LadderAxis & { labels: string[] })[];
}

/** In the order in which the moves are made. */
export const PNL_PARTS = [
  'payments',
  'time',
  'spots',
  'vols',
  'rates',
  'dividends',
  'correlation',
  'trades',
  'unexplained',
] as const;

export type PnlParts = Record<(typeof PNL_PARTS)[number] | 'total', number>;

/** `total` is the later mark less the earlier, plus the payments received. The parts add up to it. */
export interface ExplainReport extends RiskReport, PnlParts {
  marks: { earlier: number; later: number };
  /** The standard error that the paths leave in `unexplained`. */
  stderr: number;
  order: string[];
  byTrade: (PnlParts & { label: string })[];
}

export interface ExposureProfile {
  /** The mean of the netted value where it is above 0. */
  expected: number[];
  /** The mean of the netted value where it is below 0, so it is never positive. */
  expectedNegative: number[];
  /** The quantile of the netted value, or 0 if that is below 0. */
  potential: number[];
}

export interface ExposureReport extends RiskReport, ExposureProfile {
  level: number;
  /** In years. */
  times: number[];
  /** Of the paths alone. A regression's or a network's own error is not in it. */
  stderr: ExposureProfile;
  paths: number;
  trades: { label: string; valuedBy: string[] }[];
}

export interface RiskApi {
  valueAtRisk(request: VarRequest): Promise<VarReport>;
  ladder(request: LadderRequest): Promise<LadderReport>;
  explain(request: ExplainRequest): Promise<ExplainReport>;
  exposure(request: ExposureRequest): Promise<ExposureReport>;
}
