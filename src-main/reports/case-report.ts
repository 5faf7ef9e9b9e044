// One case as a report: what was priced, the best price and where it comes from, and its risk.
import type { CaseDescription, CaseReport, Fact, Table } from '../../src-shared/api/table.ts';
import type { Solve } from '../../src-shared/experiment/experiment.ts';
import { solvedProblem } from '../../src-shared/experiment/solve.ts';
import {
  bestFirst,
  bestValues,
  isDone,
  methodUsed,
  priceError,
} from '../../src-shared/finance/best-price.ts';
import type { DoneResult, PriceError } from '../../src-shared/finance/best-price.ts';
import { describeMarket, describeTerms } from '../../src-shared/finance/describe.ts';
import { formatAmount, formatValue, shownError } from '../../src-shared/finance/digits.ts';
import { premiumOf } from '../../src-shared/finance/premium.ts';
import type { Problem } from '../../src-shared/finance/problem.ts';
import { isNote } from '../../src-shared/finance/products.ts';
import { pooledRepeats } from '../../src-shared/finance/repeats.ts';
import {
  intervalOf,
  type ExperimentRecord,
  type Result,
} from '../../src-shared/finance/results.ts';
import { InputError, quoted } from '../../src-shared/input/input-error.ts';
import { outlookLines, RISK_NEUTRAL } from './contract-lines.ts';
import { lifeFacts, lifeTable } from './life-table.ts';
import { assetsTable, curvesTable } from './market-tables.ts';
import { scheduleTable } from './note-schedule.ts';
import { riskTables, vegaMapTables, wholeRisk } from './risk-tables.ts';
import { solvedHeadline, solvedName } from './solved.ts';

/** An export of more cases than this has their table alone. */
export const MOST_REPORTED_CASES = 6;

const ERROR_KINDS: Record<PriceError['kind'], string> = {
  interval: 'The error reaches the further end of the 95% interval.',
  stderr: 'The error is one standard error.',
  accuracy: "The error is the method's own estimate.",
};

/** `solve` is given where the problem still has the value that the search starts from. */
export function describeCase(label: string, problem: Problem, solve?: Solve): CaseDescription {
  const solving = solve
    ? ` The ${solvedName(solve, problem)} is then solved for, to a price of ${formatAmount(solve.price)}.`
    : '';
  return { label, terms: describeTerms(problem) + solving, market: describeMarket(problem.market) };
}

function errorWords(best: DoneResult, isShown: boolean): string {
  const error = priceError(best);
  if (!error && methodUsed(best) !== 'exact') return 'It states no error.';
  if (!error) return 'It is a closed form.';
  if (!isShown && error.kind === 'accuracy') return 'Its error is below the last digit shown.';
  const isOneSided = best.bounds && error.kind !== 'interval';
  return (
    ERROR_KINDS[error.kind] + (isOneSided ? ' It leaves out the bias of the exercise rule.' : '')
  );
}

function headline(best: DoneResult, isAdded: boolean, seeds: number): CaseReport['price'] {
  const { price } = bestValues(best);
  const size = priceError(best)?.size;
  const error = shownError(price, size);
  const own =
    best.label +
    (best.corrected ? ', corrected' : '') +
    (best.chosen ? `, which chose ${best.chosen}` : '') +
    (seeds > 1 ? `, as the mean of ${seeds} seeds, with the error of one` : '');
  const name = isAdded ? `${methodUsed(best)}, added as a reference` : own;
  return {
    value: formatValue(price, size),
    error: error && `± ${error}`,
    source: `From ${name}. ${errorWords(best, error !== '')}`,
  };
}

function premiumFacts(best: DoneResult, problem: Problem): Fact[] {
  const premium = premiumOf(problem, best);
  return premium ? [{ name: `Of ${premium.of}`, text: premium.text }] : [];
}

/** `results` are best first. Each fact comes from the best result that has it. */
function exerciseFacts(results: DoneResult[]): Fact[] {
  const facts: Fact[] = [];
  const from = (result: DoneResult): string => (result === results[0] ? '' : ` (${result.label})`);
  const bounded = results.find(({ bounds }) => bounds);
  if (bounded?.bounds) {
    const { bounds } = bounded;
    const ends = intervalOf(bounds);
    const low = ends.from !== null && formatValue(ends.from, bounds.lowerStderr);
    const high = ends.to !== null && formatValue(ends.to, bounds.upperStderr);
    const text =
      low && high ? `${low} to ${high}` : low ? `at least ${low}` : high && `at most ${high}`;
    if (text) facts.push({ name: `95% interval${from(bounded)}`, text });
  }
  const early = results.find(({ earlyExercisePremium }) => earlyExercisePremium !== undefined);
  if (early) {
    const text = formatValue(early.earlyExercisePremium ?? 0, priceError(early)?.size, 5);
    facts.push({ name: `Early-exercise premium${from(early)}`, text });
  }
  return facts;
}

function outlookFacts(result: DoneResult | undefined, problem: Problem): Fact[] {
  return outlookLines(problem, false).flatMap((line) => {
    const cell = result && line.cellOf(result);
    const name =
      line.measure === RISK_NEUTRAL
        ? `${line.quantity} (${RISK_NEUTRAL})`
        : `${line.quantity} ${line.measure}`;
    return cell ? { name, text: cell.text } : [];
  });
}

/** The risk in desk units, where more than Δ, Γ and Θ was asked for, the life so far and the schedule. */
export function furtherTables({ tasks }: ExperimentRecord, report: CaseReport): Table[] {
  const { risk, vegaTables, life = [], schedule = [] } = report;
  return [tasks[0].measures ? risk : [], vegaTables, life, schedule].flat();
}

/** The table that follows a report. One task's outlook is among the facts already. */
export function tableBelow(
  { taskCount }: ExperimentRecord,
  report: CaseReport,
  table: Table,
): Table {
  const said = taskCount === 1 ? outlookLines(report.problem, false) : [];
  const rows = table.rows.filter(
    ({ headers }) => !said.some(({ quantity }) => headers[0].startsWith(quantity)),
  );
  // A solved run is described at the value that it found.
  return { ...table, rows, cases: [report.case] };
}

/** By default the report is on the first case. */
export function caseReport(record: ExperimentRecord, label = record.tasks[0].case): CaseReport {
  const task = record.tasks.find((one) => one.case === label);
  if (!task) throw new InputError('case', `no case is labelled ${quoted(label)}`);
  const own = record.results.filter((result) => result.case === label);
  const isAdded = (result: Result): boolean => record.results.indexOf(result) >= record.taskCount;
  const ranked = bestFirst(pooledRepeats(own));
  // A lone method's run answers with that method, whatever it was measured against later.
  const asked = ranked.filter((result) => !isAdded(result));
  const results = asked.length === 1 ? asked : ranked;
  const best = results.at(0);
  const problem = solvedProblem(task, best ?? {});
  const { market, option } = problem;
  const life = best?.life ?? option.standing?.life;
  const seeds = own.filter(
    (one) => one.repeat !== undefined && one.label === best?.label && isDone(one),
  );
  const withOutlook = results.find(({ outlook }) => outlook);
  const outlook = withOutlook?.outlook;
  return {
    case: describeCase(label, problem, best ? undefined : task.solve),
    problem,
    ...(best && {
      price: headline(best, isAdded(best), seeds.length),
      solved: solvedHeadline(task, best),
      vegaMap: bestValues(best).vegaMap,
    }),
    facts: best
      ? [
          ...(life ? lifeFacts(life, market.date) : []),
          ...premiumFacts(best, problem),
          ...exerciseFacts(results),
          ...outlookFacts(withOutlook, problem),
          ...(best.corrected
            ? [
                {
                  name: "The network's own price",
                  text: formatValue(best.price, priceError(best)?.size),
                },
              ]
            : []),
          ...wholeRisk(best, market),
        ]
      : [],
    risk: best ? riskTables(best, market) : [],
    vegaTables: best ? vegaMapTables(best, market) : [],
    market: [assetsTable(market), curvesTable(market) ?? []].flat(),
    life: life && lifeTable(problem, life),
    ...(isNote(option) &&
      !option.standing?.ended && { schedule: scheduleTable({ market, option }, outlook), outlook }),
  };
}
