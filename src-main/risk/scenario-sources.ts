// Where a risk analysis gets its scenarios: a file of them, a price history or a ladder.
import type { PriceHistoryOptions } from '../../src-shared/api/price-history.ts';
import { RISK_LIMITS, type LadderReport, type LadderRequest } from '../../src-shared/api/risk.ts';
import { counted } from '../../src-shared/api/wording.ts';
import { dayOf } from '../../src-shared/experiment/calendar.ts';
import { assetName } from '../../src-shared/finance/words.ts';
import { formatAmount, formatPercent } from '../../src-shared/finance/digits.ts';
import type { ScenarioColumn } from '../../src-shared/finance/scenario-set.ts';
import type { ScenarioFileOptions, ScenarioParameter } from '../../src-shared/finance/scenario.ts';
import { InputError, quoted } from '../../src-shared/input/input-error.ts';
import { range } from '../math/vectors.ts';
import { openLevels } from '../price-history/levels.ts';
import type { PriceFile } from '../price-history/sources.ts';
import { readScenarios } from '../scenarios/file.ts';
import { HeadingReader } from '../scenarios/headings.ts';
import { valueFault } from '../scenarios/row-reader.ts';
import { sourceOf } from '../sheets/read.ts';
import type { Portfolio } from './portfolio.ts';
import type { NamedSet } from './scenario-risk.ts';

export interface Source {
  set: NamedSet;
  /** What a report calls each scenario. */
  names: string[];
  warnings: string[];
}

const plainColumn = ({ parameter, assets, isChange }: ScenarioColumn): ScenarioColumn => ({
  parameter,
  assets,
  isChange,
});

function checkCount(count: number): void {
  if (count <= RISK_LIMITS.scenarios) return;
  throw new InputError('file', `has more scenarios than the limit of ${RISK_LIMITS.scenarios}`);
}

export async function fileScenarios(
  { market, positions }: Portfolio,
  bytes: Uint8Array,
  options: ScenarioFileOptions = {},
): Promise<Source> {
  const set: NamedSet = { columns: [], rows: [], labels: [] };
  const names: string[] = [];
  const problem = { market, option: positions[0].problem.option };
  const warnings = await readScenarios(problem, sourceOf(bytes), options, (piece) => {
    checkCount(set.rows.length + piece.rows.length);
    set.columns = piece.columns.map(plainColumn);
    piece.rows.forEach((row, k) => {
      set.rows.push(row);
      set.labels.push(`line ${piece.lines[k]}`);
      const label = piece.labels?.[k] ?? '';
      names.push(label === '' ? `line ${piece.lines[k]}` : label);
    });
  });
  return { set, names, warnings };
}

/** A step this many times the usual one is a gap, and no long weekend. */
const LONGEST_STEP = 7;
/** A share that halves or doubles in one row has more likely been split. */
const LARGEST_MOVE = Math.log(1.9);

/** What would pass for a day's move, and is none. */
function historyDoubts(dates: string[] | null, levels: number[][]): string[] {
  const days = dates?.map(dayOf) ?? [];
  const steps = days.slice(1).map((day, k) => day - days[k]);
  const usual = steps.toSorted((a, b) => a - b).at(steps.length / 2) ?? 1;
  const gap = steps.findIndex((step) => step > LONGEST_STEP * usual);
  const jump = levels.findIndex(
    (row, k) =>
      k > 0 && row.some((level, c) => Math.abs(Math.log(level / levels[k - 1][c])) > LARGEST_MOVE),
  );
  const where = dates?.at(jump - levels.length) ?? `row ${jump + 1}`;
  return [
    ...(usual > 3
      ? [`The history's rows are about ${usual} days apart, and the horizon counts rows.`]
      : []),
    ...(gap >= 0
      ? [
          `The history skips from ${dates?.[gap]} to ${dates?.[gap + 1]}, which counts as one row's move.`,
        ]
      : []),
    ...(jump >= 0
      ? [`A price halves or doubles at ${where}. If that is a split, use adjusted prices.`]
      : []),
  ];
}

/** Each scenario is the assets' returns over `horizon` rows. Those of more than one row overlap. */
export async function historicalScenarios(
  { market, positions }: Portfolio,
  files: PriceFile[],
  horizon = 1,
  options: PriceHistoryOptions = {},
): Promise<Source> {
  const held = [...new Set(positions.flatMap(({ assets }) => assets))].sort((a, b) => a - b);
  const wanted = { names: market.names, count: market.spots.length, picked: held };
  const { dates, levels: read, isReturns, warnings } = (await openLevels(files, options))(wanted);
  const levels = isReturns ? [held.map(() => 1), ...read] : read;
  const first = horizon - Number(isReturns);
  const count = levels.length - horizon;
  if (count < 1) {
    throw new InputError('horizon', `must be below the history's ${counted(levels.length, 'row')}`);
  }
  checkCount(count);
  const names = range(count).map((k) => dates?.[first + k] ?? `row ${first + k + 1}`);
  const rows = range(count).map((k) =>
    levels[k + horizon].map((level, c) => level / levels[k][c] - 1),
  );
  const columns = held.map((asset) => ({
    parameter: 'spot' as const,
    assets: [asset],
    isChange: true,
  }));
  warnings.push(...historyDoubts(dates, levels));
  if (horizon > 1) {
    warnings.push(
      `Returns over ${horizon} rows overlap, so the standard errors allow for one in ${horizon} being independent.`,
    );
  }
  return { set: { columns, rows, labels: names }, names, warnings };
}

/** The step of an axis that is given no moves. It goes four steps either way. */
const USUAL_STEPS: Partial<Record<ScenarioParameter, number>> = {
  spot: 0.05,
  vol: 0.02,
  dividend: 0.005,
  rate: 0.005,
  correlation: 0.05,
};

function moveLabel({ parameter, isChange }: ScenarioColumn, move: number): string {
  if (parameter === 'time') return `${formatAmount(365 * move, 4)} days`;
  if (isChange) return (move > 0 ? '+' : '') + formatPercent(move);
  return ['spot', 'strike'].includes(parameter) ? formatAmount(move) : formatPercent(move);
}

export function ladderScenarios(
  { market }: Portfolio,
  asked: LadderRequest['axes'],
): { set: NamedSet; axes: LadderReport['axes'] } {
  const reader = new HeadingReader(market);
  const columns = asked.map(({ heading }) => {
    const column = reader.read(heading);
    if (column) return column;
    const example = `"return", "return ${assetName(market, 0)}", "vol shift" or "rate shift"`;
    throw new InputError('ladder', `${quoted(heading)} is not understood. Use such as ${example}`);
  });
  if (new Set(columns.map((column) => JSON.stringify(column))).size < columns.length) {
    throw new InputError('ladder', 'Both axes move the same thing. Choose another for one');
  }
  const axes = asked.map(({ heading, moves: given }, a) => {
    const column = columns[a];
    const step = column.isChange ? USUAL_STEPS[column.parameter] : undefined;
    const moves =
      given ??
      (step === undefined ? [] : range(9).map((k) => Number(((k - 4) * step).toFixed(10))));
    const fault = moves.map((move) => valueFault(column, move)).find((it) => it !== undefined);
    if (moves.length === 0 || fault !== undefined) {
      throw new InputError(
        'ladder',
        `${quoted(heading)} ${fault ?? 'needs its values, as FROM:TO:STEP'}`,
      );
    }
    return { heading, moves, labels: moves.map((move) => moveLabel(column, move)) };
  });
  const [across, down] = [axes[0], axes.at(1)];
  const rows =
    down?.moves.flatMap((move) => across.moves.map((own) => [own, move])) ??
    across.moves.map((move) => [move]);
  const labels = rows.map((row) =>
    row.map((move, a) => `${axes[a].heading} ${moveLabel(columns[a], move)}`).join(', '),
  );
  return { set: { columns, rows, labels }, axes };
}
