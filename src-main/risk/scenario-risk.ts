// A portfolio's P&L in each scenario, and the tail of those.
import { RISK_LIMITS, type Revaluation, type VarReport } from '../../src-shared/api/risk.ts';
import { someLabels } from '../../src-shared/experiment/book-totals.ts';
import { formatPercent } from '../../src-shared/finance/digits.ts';
import { isSurface } from '../../src-shared/finance/market.ts';
import type { Smile } from '../../src-shared/finance/scenario-set.ts';
import { tailErrors, tailOf } from '../../src-shared/finance/value-at-risk.ts';
import { InputError } from '../../src-shared/input/input-error.ts';
import { groupBy } from '../../src-shared/group-by.ts';
import { norm, range, sum } from '../math/vectors.ts';
import { inChunks } from './chunks.ts';
import { closerEffort, effortFor, type Spread } from './jobs.ts';
import { reportOn, type Portfolio } from './portfolio.ts';
import type { Effort, Gain } from './revalue.ts';
import type { ScenarioJob } from './scenario-job.ts';

export interface ScenarioOptions {
  smile?: Smile;
  paths?: number;
}

/** `labels` name the scenarios in a message. */
export type NamedSet = ScenarioJob['set'];

/** The worst scenarios, three times as many as the tail holds and a few more, get more paths. */
const CLOSER = { tails: 3, more: 6, paths: 16 };
/** Past this share of the VaR, the error of the paths gets a warning. */
const NOISY = 0.02;

/** Each position's gains, filled in as scenarios are revalued. */
class GainTable {
  private readonly portfolio: Portfolio;
  private readonly set: NamedSet;
  private readonly smile?: Smile;
  private readonly spread: Spread;
  /** [position][scenario] */
  private readonly gains: Gain[][];
  private readonly failures = new Map<number, string>();
  private readonly repaired = new Set<string>();

  constructor(portfolio: Portfolio, set: NamedSet, smile: Smile | undefined, spread: Spread) {
    const { positions } = portfolio;
    const count = positions.length * set.rows.length;
    if (count > RISK_LIMITS.revaluations) {
      throw new InputError(
        '',
        `Trades × scenarios is ${count}, and the limit is ${RISK_LIMITS.revaluations}.`,
      );
    }
    if (positions.length > 1 && set.columns.some(({ parameter }) => parameter === 'strike')) {
      throw new InputError('', 'A strike is the term of one trade. Choose one with --case.');
    }
    [this.portfolio, this.set, this.smile, this.spread] = [portfolio, set, smile, spread];
    this.gains = positions.map(() => []);
  }

  /** A job takes few trades through many scenarios, unless each scenario has fits that trades can share. */
  async fill(scenarios: number[], effort: Effort): Promise<void> {
    const { portfolio, set, smile } = this;
    const { market, positions } = portfolio;
    const refits =
      market.vols.some(isSurface) &&
      (smile === 'sticky-strike' ||
        set.columns.some(({ parameter }) => ['vol', 'rate', 'dividend'].includes(parameter)));
    const rowCount = refits
      ? Math.min(Math.ceil(scenarios.length / 2), 12)
      : Math.min(Math.ceil((scenarios.length * positions.length) / 4), 512);
    const tradeCount = refits ? 100 : Math.ceil(positions.length / 200);
    const cuts = inChunks(scenarios, rowCount).flatMap((rows) =>
      inChunks(range(positions.length), tradeCount).map((trades) => ({ rows, trades })),
    );
    const jobs = cuts.map(({ rows, trades }) => ({
      positions: trades.map((t) => positions[t]),
      set: {
        columns: set.columns,
        rows: rows.map((s) => set.rows[s]),
        labels: rows.map((s) => set.labels[s]),
      },
      smile,
      effort,
    }));
    (await this.spread('scenarioGains', jobs)).forEach((answers, j) => {
      const { rows, trades } = cuts[j];
      answers.forEach((answer, k) => {
        if ('why' in answer) return void this.failures.set(trades[k], answer.why);
        if (answer.isRepaired) this.repaired.add(positions[trades[k]].label);
        answer.gains.forEach((gain, r) => (this.gains[trades[k]][rows[r]] = gain));
      });
    });
    if (this.failures.size === positions.length) throw new Error(this.failures.get(0));
  }

  report(): Revaluation {
    const { portfolio, failures, repaired } = this;
    const { positions } = portfolio;
    const kept = range(positions.length).filter((t) => !failures.has(t));
    const totalOf = (trades: number[], key: 'pnl' | 'stderr', s: number): number =>
      sum(trades.map((t) => this.gains[t][s][key]));
    // Only trades on one seed share their errors.
    const bySeed = [...groupBy(kept, (t) => positions[t].seed).values()];
    const scenarios = range(this.set.rows.length);
    const failed = [...failures].map(([t, why]) => ({ label: positions[t].label, why }));
    const about = reportOn(portfolio, failed);
    if (repaired.size > 0) {
      about.warnings.push(
        `A shift made the correlations of ${someLabels([...repaired])} impossible, so the nearest possible ones were taken.`,
      );
    }
    return {
      pnl: scenarios.map((s) => totalOf(kept, 'pnl', s)),
      trades: kept.map((t) => ({
        label: positions[t].label,
        pnl: this.gains[t].map(({ pnl }) => pnl),
        valuedBy: [...new Set(this.gains[t].map(({ valuedBy }) => valuedBy))].filter(Boolean),
      })),
      pathStderr: {
        pnl: scenarios.map((s) => norm(bySeed.map((trades) => totalOf(trades, 'stderr', s)))),
      },
      ...about,
    };
  }
}

export async function revaluation(
  portfolio: Portfolio,
  set: NamedSet,
  { smile, paths }: ScenarioOptions,
  spread: Spread,
): Promise<Revaluation> {
  const table = new GainTable(portfolio, set, smile, spread);
  await table.fill(
    range(set.rows.length),
    effortFor(portfolio.positions, set.rows.length + 1, paths),
  );
  return table.report();
}

/** With an `overlap`, only one scenario in so many counts as independent. */
export async function valueAtRisk(
  portfolio: Portfolio,
  set: NamedSet,
  { smile, paths, level, overlap = 1 }: ScenarioOptions & { level: number; overlap?: number },
  spread: Spread,
): Promise<Omit<VarReport, 'scenarios'>> {
  const count = set.rows.length;
  const table = new GainTable(portfolio, set, smile, spread);
  const effort = effortFor(portfolio.positions, count + 1, paths);
  await table.fill(range(count), effort);
  const rough = table.report();
  const worst = Math.min(Math.ceil(CLOSER.tails * count * (1 - level)) + CLOSER.more, count);
  const times = 2 ** Math.round(Math.log2(Math.min(count / worst, CLOSER.paths)));
  const closer =
    paths === undefined && rough.pathStderr.pnl.some(Boolean) && closerEffort(effort, times);
  if (closer)
    await table.fill(
      range(count)
        .sort((a, b) => rough.pnl[a] - rough.pnl[b])
        .slice(0, worst),
      closer,
    );

  const { pnl, trades, pathStderr, warnings, ...about } = closer ? table.report() : rough;
  const tail = tailOf(pnl, level);
  const whole = tail.lossesOf(pnl);
  const noise = tail.lossesOf(pathStderr.pnl.map((error) => -error));
  const [errors, widening] = [tailErrors(pnl, level), Math.sqrt(overlap)];
  if (tail.size < 1) {
    warnings.push(
      `${count === 1 ? '1 scenario is' : `${count} scenarios are`} too few for a level of ${formatPercent(level)}, so the VaR and the shortfall are the worst loss.`,
    );
  } else if (noise.var > NOISY * Math.abs(whole.var)) {
    warnings.push(
      `The paths leave a standard error of ${formatPercent(noise.var / Math.abs(whole.var), 2)} in the VaR. Ask for more with --paths.`,
    );
  }
  return {
    pnl,
    ...whole,
    level,
    trades: trades.map((trade) => ({ ...trade, ...tail.lossesOf(trade.pnl) })),
    warnings,
    stderr: { var: widening * errors.var, expectedShortfall: widening * errors.expectedShortfall },
    pathStderr: { ...pathStderr, ...noise },
    ...about,
  };
}
