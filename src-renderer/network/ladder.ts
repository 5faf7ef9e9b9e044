// One measure over a grid of moves along two axes.
import type { Table } from '../../src-shared/api/table.ts';
import { formatAmount } from '../../src-shared/finance/digits.ts';
import type { FlatProblem } from '../../src-shared/finance/problem.ts';
import { moved } from '../../src-shared/finance/scenario-moves.ts';
import { AXES, moveLabel, moveName, movesAlong, type LadderAxis } from './axes.ts';
import type { Network, Position } from './network.ts';
import {
  differences,
  probeName,
  sample,
  sampleReference,
  type Probe,
  type Values,
} from './probe.ts';
import { commonFormat, emptyCell, numberCell, OUTSIDE_NOTE, timeNotes } from './tables.ts';

export interface LadderRequest {
  position: Position;
  probe: Probe;
  across: LadderAxis;
  down: LadderAxis;
  /** Along each axis. */
  steps: number;
  /** Shows the network less a reference, in place of its own value. */
  asError: boolean;
}

export interface Ladder extends LadderRequest {
  name: string;
  acrossMoves: number[];
  downMoves: number[];
  /** Row by row. */
  values: Values;
  outside: boolean[];
  /** Whether zero is the natural middle of its colours. */
  signed: boolean;
}

export async function priceLadder(network: Network, request: LadderRequest): Promise<Ladder> {
  const { position, probe, across, down, steps, asError } = request;
  const isShared =
    !AXES[across.parameter].byAsset ||
    position.scenario.spots.length === 1 ||
    across.asset === down.asset;
  if (across.parameter === down.parameter && isShared) {
    throw new Error('Both axes move the same thing. Choose another parameter or asset for one.');
  }
  const [acrossMoves, downMoves] = [across, down].map((axis) =>
    movesAlong(network, axis, position.scenario, steps),
  );
  const scenarios = downMoves.flatMap((downMove) => {
    const row = moved(position.scenario, down, downMove);
    return acrossMoves.map((move) => moved(row, across, move));
  });
  const { values, outside } = await sample(network, probe, position, scenarios);
  const name = probeName(network.problem.market, probe);
  const ladder = { ...request, name, acrossMoves, downMoves, values, outside };
  if (!asError) return { ...ladder, signed: probe.measure !== 'price' };
  const reference = await sampleReference(network, probe, position, scenarios);
  if (!reference) throw new Error('No reference is quick enough for this many points.');
  return {
    ...ladder,
    name: `Error in ${name} against ${reference.method}`,
    values: differences(values, reference.values),
    signed: true,
  };
}

export function ladderTable(problem: FlatProblem, ladder: Ladder): Table {
  const { name, across, down, acrossMoves, downMoves, values, outside, position } = ladder;
  const format = commonFormat(
    Math.max(...values.map((value) => Math.abs(value ?? 0))),
    ladder.asError ? 3 : ladder.probe.measure === 'price' ? 5 : 4,
  );
  const { state, scenario } = position;
  const movesTime = [across, down].some(({ parameter }) => parameter === 'time');
  const start = [
    `Moves${ladder.probe.measure === 'pnl' ? ' and the P&L' : ''} count from the quote at time ${formatAmount(scenario.time, 4)}`,
    ...(state
      ? [
          `missed coupons: ${state.missedCoupons}`,
          state.knockedIn ? 'knocked in' : 'not knocked in',
        ]
      : []),
  ];
  return {
    title: name,
    headings: [moveName(problem, down)],
    columns: acrossMoves.map((move) => ({
      group: moveName(problem, across),
      label: moveLabel(across, move),
    })),
    rows: downMoves.map((move, r) => ({
      // A spreadsheet would take a label that starts with a sign for a formula.
      headers: [`${AXES[down.parameter].name} ${moveLabel(down, move)}`],
      cells: acrossMoves.map((_, c) => {
        const at = r * acrossMoves.length + c;
        const value = values[at];
        return value === null
          ? emptyCell('no such market')
          : numberCell(value, format(value), outside[at]);
      }),
    })),
    notes: [
      `${start.join(', ')}.`,
      ...(outside.includes(true) ? [OUTSIDE_NOTE] : []),
      ...(values.includes(null)
        ? [
            'An empty cell has no such market: its correlations contradict each other, a spot or vol is not above 0, or the contract has ended.',
          ]
        : []),
      ...(movesTime ? timeNotes(problem) : []),
    ],
  };
}
