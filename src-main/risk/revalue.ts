// How much one position gains when its market moves. Each gain is the difference of two values that
// were found in the same way, so that most of their error cancels.
import { isDeepStrictEqual } from 'node:util';
import { isSampled, type MethodSettings } from '../../src-shared/experiment/method-settings.ts';
import { asQuoted } from '../../src-shared/finance/curves.ts';
import { isSurface } from '../../src-shared/finance/market.ts';
import { buildGreeks } from '../../src-shared/finance/measures.ts';
import type { Problem } from '../../src-shared/finance/problem.ts';
import { settled } from '../../src-shared/finance/standing.ts';
import { unitProblem } from '../../src-shared/finance/unit-problem.ts';
import { hasChoice } from '../pricing/paths/payments.ts';
import { prepare, price } from '../pricing/price.ts';
import { plainContext } from '../pricing/solver.ts';
import { isDecided, withoutStanding, withStanding } from '../pricing/standing.ts';
import { mean, standardError } from '../pricing/statistics.ts';
import { valuesOnCommonPaths } from './common-paths.ts';
import { networkValues } from './network-values.ts';
import type { Position } from './portfolio.ts';

/** A contract in another market, with the event of that day settled. */
export interface Moved {
  problem: Problem;
  /** What it has paid meanwhile, for a quantity of 1. */
  paid: number;
  /** Set if a network may be asked: the problem before the `years` passed. */
  asked?: { problem: Problem; years: number };
}

export interface Effort {
  paths: number;
  /** A deterministic method is used if one valuation takes no more than this. */
  seconds: number;
}

/** For the position's whole quantity. */
export interface Gain {
  pnl: number;
  /** With the quantity's sign. */
  stderr: number;
  valuedBy: string;
}

/** Paths are dear and noisy where somebody chooses, so a grid may then take this many times as long. */
const CHOICE_ALLOWANCE = 25;

/** The run's own method, or else `auto` in place of a network or a regression, if that samples nothing. */
function quickMethod({ problem, settings }: Position, effort: Effort): MethodSettings | undefined {
  const allowed = effort.seconds * (hasChoice(problem.option) ? CHOICE_ALLOWANCE : 1);
  const candidates: MethodSettings[] =
    settings.method === 'mc' ? [] : [settings, { method: 'auto' }];
  return candidates.find((candidate) => {
    const work = prepare({ problem, settings: candidate });
    return typeof work !== 'string' && !isSampled(work.method) && work.coreSeconds <= allowed;
  });
}

function movesSpotsAlone(base: Problem, { market, option }: Problem): boolean {
  const hasSurface = market.vols.some(isSurface);
  const rest = ({ market }: Pick<Problem, 'market'>): unknown => ({
    ...asQuoted(market),
    yearsAgo: market.quotedAt?.yearsAgo ?? 0,
    ...(!hasSurface && { spots: undefined }),
  });
  return isDeepStrictEqual(option, base.option) && isDeepStrictEqual(rest({ market }), rest(base));
}

/** From the value of going on, for a notional of 1, to the contract's whole price. */
function wholePrice(problem: Problem, going: number): number {
  const { standing, notional = 1 } = problem.option;
  if (!standing?.due?.length && !standing?.today) return notional * going;
  const values = { ...buildGreeks(problem.market.spots.length, [], () => 0), price: going };
  return notional * withStanding(unitProblem(problem), values).price;
}

export async function revalue(position: Position, moves: Moved[], effort: Effort): Promise<Gain[]> {
  const { quantity, seed, mark, network } = position;
  const base = settled(position.problem).problem;
  const gains = new Map<Moved, Gain>();
  const open = (): Moved[] => moves.filter((move) => !gains.has(move));
  const record = (move: Moved, change: number, stderr: number, valuedBy: string): void =>
    void gains.set(move, {
      pnl: quantity * (change + move.paid) + 0,
      stderr: quantity * stderr,
      valuedBy,
    });
  const priced = async (problem: Problem, settings: MethodSettings): Promise<number> =>
    (await price({ problem, settings }, plainContext(seed))).valuation.price;

  for (const move of moves) {
    if (isDeepStrictEqual(move.problem, base)) record(move, 0, 0, '');
    else if (isDecided(move.problem.option)) {
      record(
        move,
        (await priced(move.problem, { method: 'exact' })) - mark.price,
        mark.stderr,
        'payoff',
      );
    }
  }
  if (network && open().length > 0) {
    const today = { problem: base, paid: 0, asked: { problem: base, years: 0 } };
    const asked = open();
    const [before, ...after] = networkValues(network, base, [today, ...asked]);
    asked.forEach((move, k) => {
      if (before === undefined || after[k] === undefined) return;
      record(move, wholePrice(move.problem, after[k]) - wholePrice(base, before), 0, 'network');
    });
  }
  const settings = open().length > 0 ? quickMethod(position, effort) : undefined;
  if (settings) {
    const before = await priced(base, settings);
    for (const move of open()) {
      const work = prepare({ problem: move.problem, settings });
      if (typeof work === 'string' || work.refusal || isSampled(work.method)) continue;
      record(move, (await priced(move.problem, settings)) - before, 0, work.method);
    }
  }
  const left = open();
  if (left.length > 0) {
    const going = withoutStanding(base);
    const others = left.map(({ problem }) => ({
      problem: unitProblem(withoutStanding(problem)),
      movesSpotsAlone: movesSpotsAlone(going, withoutStanding(problem)),
    }));
    const [before, ...after] = valuesOnCommonPaths(unitProblem(going), others, effort.paths, seed);
    const scale = (problem: Problem): number => problem.option.notional ?? 1;
    left.forEach((move, k) => {
      const change = wholePrice(move.problem, mean(after[k])) - wholePrice(base, mean(before));
      const changes = after[k].map(
        (value, r) => scale(move.problem) * value - scale(base) * before[r],
      );
      record(move, change, standardError(changes), 'paths');
    });
  }
  const all = moves.map((move) => gains.get(move)!);
  if (all.every(({ pnl }) => Number.isFinite(pnl))) return all;
  throw new Error('Its value in one of the markets is not a number.');
}
