// The P&L between two marks of a book, by its causes. Trades are matched by their labels and assets.
import { PNL_PARTS, type ExplainReport, type PnlParts } from '../../src-shared/api/risk.ts';
import { someLabels } from '../../src-shared/experiment/book-totals.ts';
import { dayOf, DAYS_A_YEAR } from '../../src-shared/experiment/calendar.ts';
import { isNote } from '../../src-shared/finance/products.ts';
import { InputError } from '../../src-shared/input/input-error.ts';
import { norm, sum } from '../math/vectors.ts';
import { MARKET_MOVES } from './explain-job.ts';
import { effortFor, type Spread } from './jobs.ts';
import { reportOn, type LeftOut, type Portfolio, type Position } from './portfolio.ts';
import type { ScenarioOptions } from './scenario-risk.ts';

const valueOf = (position?: Position): number =>
  position ? position.quantity * position.mark.price : 0;

function partsOf(amountOf: (part: keyof PnlParts) => number): PnlParts {
  return Object.fromEntries(
    ['total' as const, ...PNL_PARTS].map((part) => [part, amountOf(part) + 0]),
  ) as PnlParts;
}

function isSameTrade(one: Position, other: Position): boolean {
  const [own, others] = [one, other].map(({ problem, assets }) => problem.market.names ?? assets);
  return (
    own.length === others.length &&
    (own.every((it, i) => it === others[i]) ||
      !one.problem.market.names !== !other.problem.market.names)
  );
}

/** By the valuation dates, or without them by how much nearer a maturity has come. */
function yearsBetween(earlier: Portfolio, later: Portfolio, pairs: [Position, Position][]): number {
  const [from, to] = [earlier.market.date, later.market.date];
  if (from === undefined || to === undefined) {
    const drops = pairs.map(
      ([one, other]) => one.problem.option.maturity - other.problem.option.maturity,
    );
    return Math.max(drops.sort((a, b) => a - b).at(drops.length / 2) ?? 0, 0);
  }
  if (to < from)
    throw new InputError(
      'explain',
      `that run is of ${to}, before this one's ${from}. Give the earlier run first`,
    );
  return (dayOf(to) - dayOf(from)) / DAYS_A_YEAR;
}

/** With `isOneCase`, neither run is a book and each has one case, which is the same trade under any label. */
export async function explain(
  earlier: Portfolio,
  later: Portfolio,
  { smile, paths, isOneCase }: ScenarioOptions & { isOneCase: boolean },
  spread: Spread,
): Promise<ExplainReport> {
  const failed: LeftOut[] = later.leftOut.filter(
    ({ label }) => !earlier.leftOut.some((it) => it.label === label),
  );
  const unpriced = new Set([...earlier.leftOut, ...failed].map(({ label }) => label));
  const [olds, news] = [earlier, later].map(({ positions }) =>
    positions.filter(({ label }) => !unpriced.has(label)),
  );
  const byLabel = new Map(
    news.map((position) => [isOneCase ? olds[0].label : position.label, position]),
  );
  const pairs = olds.flatMap((old): [Position, Position][] => {
    const match = byLabel.get(old.label);
    return match && isSameTrade(old, match) ? [[old, match]] : [];
  });
  const years = yearsBetween(earlier, later, pairs);
  const effort = effortFor(olds, 2 * MARKET_MOVES.length, paths);
  const jobs = pairs.map(([old, { problem }]) => ({
    earlier: old,
    later: problem,
    years,
    smile,
    effort,
  }));
  const answers = await spread('explainTrade', jobs);

  const byTrade: ExplainReport['byTrade'] = [];
  const marks = { earlier: 0, later: 0 };
  const add = (
    label: string,
    old: Position | undefined,
    now: Position | undefined,
    parts: Partial<PnlParts>,
    rest: keyof PnlParts,
  ): void => {
    const total = valueOf(now) - valueOf(old) + (parts.payments ?? 0);
    const whole = {
      ...parts,
      total,
      [rest]: (parts[rest] ?? 0) + total - sum(Object.values(parts)),
    };
    byTrade.push({ label, ...partsOf((part) => whole[part] ?? 0) });
    marks.earlier += valueOf(old);
    marks.later += valueOf(now);
  };
  const errors: number[] = [];
  const [amended, guessed]: string[][] = [[], []];
  pairs.forEach(([old, now], k) => {
    const [answer, { label }] = [answers[k], old];
    if ('why' in answer) return void failed.push({ label, why: answer.why });
    const { payments, gains, isAmended, isGuessed } = answer;
    const moves = MARKET_MOVES.map((move, m) => [
      move,
      gains[m] - (m === 0 ? payments : gains[m - 1]),
    ]);
    const trades = (now.quantity - old.quantity) * now.mark.price;
    add(
      label,
      old,
      now,
      { payments, ...(Object.fromEntries(moves) as Partial<PnlParts>), trades },
      isAmended ? 'trades' : 'unexplained',
    );
    if (isAmended) amended.push(label);
    else errors.push(answer.stderr, old.quantity * old.mark.stderr, old.quantity * now.mark.stderr);
    if (isGuessed) guessed.push(label);
  });
  const matched = new Set(pairs.flat());
  const gone = olds.filter((old) => !matched.has(old));
  for (const old of gone) add(old.label, old, undefined, {}, 'trades');
  for (const now of news) if (!matched.has(now)) add(now.label, undefined, now, {}, 'trades');

  const about = reportOn(earlier, failed);
  const due = gone.filter(({ problem: { option } }) => {
    const next = isNote(option) ? option.observations.times[0] : option.maturity;
    return next > 0 && next <= years;
  });
  const warn = (labels: string[], words: (some: string) => string): void => {
    if (labels.length > 0) about.warnings.push(words(someLabels(labels)));
  };
  warn(
    amended,
    (some) =>
      `The terms of ${some} differ in the later run, and what that changes counts under trades. Terms such as "1Y" and "spots" move with the day.`,
  );
  warn(
    guessed,
    (some) =>
      `A date of ${some} lies between the marks, and there is no history. Its payments are those at the later spots.`,
  );
  warn(
    due.map(({ label }) => label),
    (some) =>
      `What ${some} paid before leaving the book is not counted. To count it, keep the trade in the later book, with its history.`,
  );
  if (later.method !== earlier.method)
    about.warnings.push(
      `The marks are by ${earlier.method} and ${later.method}, and their difference is unexplained.`,
    );
  const totals = partsOf((part) => sum(byTrade.map((trade) => trade[part])));
  return {
    ...totals,
    marks,
    stderr: norm(errors),
    order: PNL_PARTS.slice(0, -1),
    byTrade,
    ...about,
  };
}
