import { computed, shallowRef, type ComputedRef } from 'vue';
import type { About } from '../../src-shared/api/risk-export.ts';
import type { RiskRequest } from '../../src-shared/api/risk.ts';
import type { Smile } from '../../src-shared/finance/scenario-set.ts';
import type { ExperimentRecord } from '../../src-shared/finance/results.ts';
import type { Market } from '../../src-shared/finance/market.ts';

/** What every view of the Risk tab is given. */
export interface RiskScope {
  record: ExperimentRecord;
  market: Market;
  /** Undefined while a box shows a refusal. */
  request: RiskRequest | undefined;
  smile?: Smile;
  about: About;
  /** Whether a valuation takes no time to speak of. */
  isQuick: boolean;
}

export interface Analysis<Report> {
  report: ComputedRef<Report | undefined>;
  error: ComputedRef<Error | undefined>;
  isReady: ComputedRef<boolean>;
  isBusy: ComputedRef<boolean>;
  run: () => Promise<void>;
}

/** The page has a box for each of these flags. */
const BOXES: Partial<Record<string, string>> = {
  decimal: 'Decimal mark',
  'date-order': 'Date order',
  columns: 'Columns',
  case: 'Case',
  paths: 'Paths',
  history: 'Open price history',
  sheet: 'Sheet',
};

export function inPageWords(message: string): string {
  return message
    .replace('"sdbs risk" with ', '')
    .replace(/--([a-z]+(?:-[a-z]+)*)/g, (flag, name: string) =>
      BOXES[name] ? `“${BOXES[name]}”` : `${flag} of the command`,
    );
}

/**
 * For work that may take a minute, and so starts only when asked. Its report is shown only while
 * the question is the one that it answers.
 */
export function useAnalysis<Question, Report extends { warnings: string[] }>(
  question: () => Question | undefined,
  ask: (question: Question) => Promise<Report>,
): Analysis<Report> {
  const key = computed(() => JSON.stringify(question()) as string | undefined);
  const last = shallowRef<{ key: string; report?: Report; error?: Error }>();
  const current = computed(() => (last.value?.key === key.value ? last.value : undefined));
  const awaited = shallowRef<string>();
  return {
    isBusy: computed(() => key.value !== undefined && awaited.value === key.value),
    report: computed(() => current.value?.report),
    error: computed(() => current.value?.error),
    isReady: computed(() => key.value !== undefined),
    async run() {
      const asked = key.value;
      if (asked === undefined || asked === awaited.value) return;
      awaited.value = asked;
      const outcome = await ask(JSON.parse(asked) as Question).then(
        (report) => ({ report: { ...report, warnings: report.warnings.map(inPageWords) } }),
        (error: unknown) => ({ error: new Error(inPageWords((error as Error).message)) }),
      );
      if (awaited.value !== asked) return;
      awaited.value = undefined;
      last.value = { key: asked, ...outcome };
    },
  };
}
