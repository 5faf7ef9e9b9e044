import type {
  PriceHistoryMarket,
  PriceHistoryOptions,
  PriceHistoryPreview,
} from './price-history.ts';
import type { CurveOptions, FitView, QuoteFileRequest, ReadCurve } from './quotes.ts';
import type { ReadDividends, SurfaceOptions, SurfacePreview } from './quotes.ts';
import type { RiskApi } from './risk.ts';
import type { CheckReport } from './network-check.ts';
import type { RunFormat } from './table.ts';
import type { Experiment } from '../experiment/experiment.ts';
import type { InputIssue } from '../input/input-error.ts';
import type { BatchQuote, BatchRequest, Quote, QuoteRequest } from '../finance/network.ts';
import type { ExperimentRecord, ExperimentStatus, ExperimentSummary } from '../finance/results.ts';
import type { Greeks, LossPoint } from '../finance/results.ts';
import type { BulkOptions, CheckedQuote, CheckOptions, FileQuotes } from '../finance/scenario.ts';
import type { NetworkScope, QuoteColumns, Scenario } from '../finance/scenario.ts';
import type { ScenarioFileOptions } from '../finance/scenario.ts';
import type {
  Effort,
  LivePrice,
  OpenedExperiment,
  ReadLevels,
  Replacement,
  SavedMarket,
} from './ticket.ts';
import type { CaseReport, Comparison, ExportFormat, Table, TableOptions } from './table.ts';

/** Files cross the API by content, never by path, so the page cannot choose where to read or write. */
export interface FileContent {
  name: string;
  base64: string;
}

/** A task, by its experiment and its index there. */
export interface TaskRef {
  id: number;
  task: number;
}

export interface Preview {
  tasks: number;
  /** A rough running time on this machine. */
  seconds: number;
  /** For each of the experiment's methods, in order. */
  methods: { seconds: number; unsupported?: string; replaced?: Replacement }[];
  /** Each kind of method that cannot price any of the cases, with the reason. */
  unavailable: Record<string, string>;
  /** Set when a method was replaced: the experiment that the figures above are for. */
  fitted?: Experiment;
}

export const HISTORY_SORTS = [
  'id',
  'name',
  'status',
  'seconds',
  'underlyings',
  'terms',
  'price',
  'error',
] as const;

export interface HistoryQuery {
  search?: string;
  status?: ExperimentStatus;
  tag?: string;
  optionType?: string;
  sort?: (typeof HISTORY_SORTS)[number];
  descending?: boolean;
  offset?: number;
  limit?: number;
}

/** An experiment, with its first case's contract and best price. */
export interface HistoryRow extends ExperimentSummary {
  underlyings: string;
  terms: string;
  market: string;
  cases: number;
  price: number | null;
  priceError: number | null;
  priceMethod: string | null;
}

export interface HistoryPage {
  /** How many experiments match, on all pages. */
  total: number;
  rows: HistoryRow[];
  /** Every tag in use, whatever the query. */
  tags: string[];
}

export interface TaskProgress extends TaskRef {
  case: string;
  label: string;
  fraction: number;
  secondsLeft: number | null;
  /** Such as "period 3 of 9". */
  stage?: string;
}

export interface QueueEntry {
  id: number;
  name: string;
  status: 'queued' | 'running';
  fraction: number;
  secondsLeft: number | null;
  running: TaskProgress[];
  /** Why nothing is moving, such as a cluster with no workers. */
  notice?: string;
}

export const PAPER_BUDGETS = ['quick', 'standard', 'full'] as const;
export type PaperBudget = (typeof PAPER_BUDGETS)[number];

export interface PaperRequest {
  /** Table numbers, 3 to 9. */
  tables: number[];
  budget: PaperBudget;
}

export interface PaperPlan {
  tasks: number;
  trainings: number;
  seconds: number;
  /** How the budget differs from the paper's settings. */
  scaling: string[];
}

export interface PaperTables {
  /** The run that the computed values come from. Absent when nothing has been run yet. */
  id?: number;
  tables: { number: number; table: Table }[];
}

/** One line of `sdbs doctor`. */
export interface Finding {
  topic: string;
  status: 'ok' | 'note' | 'problem';
  detail: string;
  advice?: string;
}

export interface ClusterStatus {
  /** With any password removed. Null when experiments run on this machine. */
  url: string | null;
  workers: { name: string; version: string; engine: string; threads: number }[];
  problem?: string;
}

/** Everything a user can do. Each call takes one argument, and both it and the answer are JSON. */
export interface Api extends RiskApi {
  /** `leftOver` lists the methods that may be replaced, should they not fit the contract. */
  preview(request: { experiment: unknown; leftOver?: number[] }): Promise<Preview>;
  run(request: { experiment: unknown }): Promise<{ id: number }>;
  cancel(request: { id: number }): Promise<void>;
  pause(request: { id: number }): Promise<void>;
  resume(request: { id: number }): Promise<void>;
  queue(): Promise<QueueEntry[]>;

  /** Prices by `auto` and stores nothing. Null when a later request has made this one stale. */
  livePrice(request: {
    market: unknown;
    option: unknown;
    effort: Effort;
    solve?: unknown;
  }): Promise<LivePrice | null>;
  stopLivePrice(): Promise<void>;
  /** The unsaved ticket, as the page last wrote it. The back end does not read it. */
  keptTicket(): Promise<string | null>;
  keepTicket(request: { ticket: string }): Promise<void>;
  /** A contract's history, for a market of `count` assets. Columns go by `names`, or else in order. */
  readLevels(request: {
    files: FileContent[];
    names?: string[];
    count: number;
    options?: PriceHistoryOptions;
  }): Promise<ReadLevels>;
  markets(): Promise<SavedMarket[]>;
  /** Replaces any market of the same name. */
  saveMarket(request: { name: string; market: unknown }): Promise<void>;
  removeMarket(request: { name: string }): Promise<void>;

  list(query: HistoryQuery): Promise<HistoryPage>;
  show(request: { id: number }): Promise<ExperimentRecord>;
  losses(request: TaskRef): Promise<LossPoint[]>;
  annotate(request: { id: number; name?: string; tags?: string[]; notes?: string }): Promise<void>;
  remove(request: { ids: number[] }): Promise<void>;
  undoRemove(request: { ids: number[] }): Promise<void>;

  compare(request: { ids: number[]; options?: TableOptions }): Promise<Comparison>;
  report(request: { id: number; case?: string }): Promise<CaseReport>;
  /**
   * Computes a reference for each case that lacks one, if that is quick or `slow` allows it.
   * Answers with the cases that are left, and the time that they would take.
   */
  addReferences(request: {
    ids: number[];
    slow?: boolean;
  }): Promise<{ cases: number; seconds: number }>;
  exportResults(request: {
    ids: number[];
    format: RunFormat;
    options?: TableOptions;
    /** For LaTeX: the tables with no document around them. */
    tableOnly?: boolean;
  }): Promise<FileContent>;
  /** Tables that the page has made, such as a risk ladder, as a file named after the first. */
  exportTables(request: {
    tables: Table[];
    format: Exclude<ExportFormat, 'json'>;
    tableOnly?: boolean;
  }): Promise<FileContent>;
  /** Stores a JSON export or a weights file as new experiments. It warns of edited results. */
  importFile(request: { file: FileContent }): Promise<{ ids: number[]; warnings?: string[] }>;
  readExperiment(request: { file: FileContent }): Promise<Experiment>;
  /** The same, for a file that may name others. Each of `named` has its path, as written, for a name. */
  openExperiment(request: { file: FileContent; named: FileContent[] }): Promise<OpenedExperiment>;
  readPriceHistory(request: {
    file: FileContent;
    options?: PriceHistoryOptions;
  }): Promise<PriceHistoryMarket>;
  /** Joins the files by date. Where they give no market, it still tells what was found in them. */
  previewPriceHistory(request: {
    files: FileContent[];
    options?: PriceHistoryOptions;
  }): Promise<PriceHistoryPreview>;
  /** A grid of vols, an option chain or term vols, and their fit. */
  previewSurface(request: QuoteFileRequest<SurfaceOptions>): Promise<SurfacePreview>;
  readCurve(request: QuoteFileRequest<CurveOptions>): Promise<ReadCurve>;
  readDividends(request: QuoteFileRequest<CurveOptions>): Promise<ReadDividends>;
  /** Of one asset that has a surface, counted from 0. */
  describeFit(request: { market: unknown; asset: number }): Promise<FitView>;

  quote(request: TaskRef & QuoteRequest): Promise<Quote>;
  quoteBatch(request: TaskRef & BatchRequest): Promise<BatchQuote>;
  /** Exact or quadrature values at a network's points. Null when neither is quick enough. */
  referenceBatch(
    request: TaskRef & BatchRequest,
  ): Promise<{ method: string; values: Greeks[] } | null>;
  /** What a network can follow, and for a family its ranges and measured error. */
  networkScope(request: TaskRef): Promise<NetworkScope>;
  quoteScenario(request: TaskRef & CheckOptions & { scenario: Scenario }): Promise<CheckedQuote>;
  quoteScenarios(request: TaskRef & BulkOptions & { scenarios: Scenario[] }): Promise<QuoteColumns>;
  /** As `referenceBatch`, for a European option in each scenario's own market. */
  referenceScenarios(
    request: TaskRef & Pick<BulkOptions, 'measures'> & { scenarios: Scenario[] },
  ): Promise<{ method: string; values: Greeks[] } | null>;
  /** A CSV or XLSX file with a row for each scenario. */
  quoteScenarioFile(
    request: TaskRef & BulkOptions & { file: FileContent; options?: ScenarioFileOptions },
  ): Promise<FileQuotes>;
  exportNetwork(request: TaskRef): Promise<FileContent>;
  /** Maps a network's error and hedges with it, and keeps what it finds. It may take a minute. */
  checkNetwork(request: TaskRef): Promise<CheckReport>;
  networkChecks(request: { id: number }): Promise<CheckReport[]>;

  paperPlan(request: PaperRequest): Promise<PaperPlan>;
  paperRun(request: PaperRequest): Promise<{ id: number }>;
  /** Each table from the latest run of that budget that covers it. */
  paperTables(request: PaperRequest & { published: boolean }): Promise<PaperTables>;
  paperExport(
    request: PaperRequest & {
      published: boolean;
      format: Exclude<ExportFormat, 'json'>;
      tableOnly?: boolean;
    },
  ): Promise<FileContent>;

  diagnostics(): Promise<Finding[]>;
  backup(): Promise<FileContent>;
  restore(request: { file: FileContent }): Promise<void>;
  cluster(): Promise<ClusterStatus>;
  setCluster(request: { url: string | null }): Promise<ClusterStatus>;
}

export type MenuCommand =
  'new' | 'open' | 'save' | 'run' | 'import' | 'history' | 'paper' | 'settings';

export interface RunEnd {
  id: number;
  name: string;
  status: ExperimentStatus;
  /** By the clock, since the run started or resumed. */
  seconds: number;
  /** Why the run broke off, such as a full disk. */
  message?: string;
}

export type AppEvent =
  | { type: 'queue'; queue: QueueEntry[] }
  | ({ type: 'losses'; points: LossPoint[] } & TaskRef)
  /** A result, a status or an annotation changed. */
  | { type: 'changed'; id: number }
  | ({ type: 'finished' } & RunEnd)
  | { type: 'menu'; command: MenuCommand };

/** Errors cross a process boundary as data. `issues` is set when the input was at fault. */
export type Reply =
  { ok: true; value?: unknown } | { ok: false; message: string; issues?: InputIssue[] };

/** What a host gives the page. Electron's preload puts one at `window.sdbs`. */
export interface Bridge {
  call(name: keyof Api, request: unknown): Promise<Reply>;
  subscribe(listener: (event: AppEvent) => void): () => void;
  /** Asks the user where to save. False when they decline. */
  saveFile(file: FileContent): Promise<boolean>;
  /** Asks the user for a file with one of these extensions. Null when they decline. */
  openFile(extensions: string[]): Promise<FileContent | null>;
}
