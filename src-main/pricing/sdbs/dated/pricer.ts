import { availableParallelism } from 'node:os';
import { mapGreeks } from '../../../../src-shared/finance/measures.ts';
import type {
  BatchQuote,
  BatchRequest,
  StoredNetwork,
} from '../../../../src-shared/finance/network.ts';
import { SAME_TIME } from '../../../../src-shared/finance/curves.ts';
import { payoff } from '../../../../src-shared/finance/payoff.ts';
import type { NoteState } from '../../../../src-shared/finance/problem.ts';
import { eventKinds, isNote } from '../../../../src-shared/finance/products.ts';
import { InputError } from '../../../../src-shared/input/input-error.ts';
import { meanOf } from '../evaluation/error-bars.ts';
import { Evaluator } from '../evaluation/evaluator.ts';
import { asBatch, type GreekList } from '../evaluation/greeks.ts';
import {
  OUTSIDE,
  type NetworkKind,
  type UnitQuote,
  type UnitQuoteRequest,
} from '../network-kind.ts';
import { exercisedNow } from './exercise.ts';
import { needsNoModel } from './model/stand-in.ts';
import { differentiatorOf } from './own-greeks.ts';
import { formsFor, PeriodNetworks, periodSize } from './period-networks.ts';
import { DATED_EVENTS, periodsOf, type Period } from './periods.ts';
import { sampledAt, type Sampled } from './sampling/sampler.ts';
import { correctionWarnings, ensembleOf } from './summary.ts';
import { outsideTest } from './training/period-points.ts';

/** Jet channels spent on one quote's paths, over all models: a few seconds' work. */
const PATH_BUDGET = 2 ** 20;
/** A time this near an exercise date is on it. */
const HALF_A_DAY = 0.5 / 365;

const bermudanWarning = (dates: number): string =>
  `This is the Bermudan with ${dates} dates, floored at the payoff. The American is worth a little more.`;

/** The period that goes on from `time`, and whether the holder may exercise first. */
function locate(
  { dates }: StoredNetwork,
  periods: Period[],
  asked: number,
): { period: number; time: number; mayExercise: boolean } {
  const date = periods.find(
    ({ start, end, isLast, event }) =>
      event.kind === 'exercise' &&
      !isLast &&
      asked > 0 &&
      Math.abs(end - asked) <= Math.min(HALF_A_DAY, (end - start) / 4),
  );
  const time = date?.end ?? asked;
  const period = periods.findIndex(({ end, isLast }) => isLast || end > time + SAME_TIME);
  return { period, time, mayExercise: date !== undefined || dates !== undefined };
}

export function withChains<T>(
  network: StoredNetwork,
  use: (chains: PeriodNetworks[], evaluator: Evaluator) => T,
): T {
  const chains = network.models.map((numbers) => {
    const chain = new PeriodNetworks(network, network);
    chain.numbers.set(numbers);
    return chain;
  });
  const evaluator = new Evaluator(network, Math.min(availableParallelism(), 4));
  try {
    return use(chains, evaluator);
  } finally {
    evaluator.dispose();
  }
}

function quote(network: StoredNetwork, request: UnitQuoteRequest): UnitQuote {
  const { spots, state, errorBar, moved } = request;
  const { dates } = network;
  return withChains(network, (centres, evaluator) => {
    const chains = moved ? centres.map((chain) => chain.inMarket(moved.market)) : centres;
    const { problem } = chains[0];
    const { periods } = chains[0];
    const { period, time, mayExercise } = locate(network, periods, request.time);
    const start = { period, time, spots, state };
    const withRisk = request.measures.some((measure) => measure !== 'crossGamma');
    const paths = Math.max(
      PATH_BUDGET / (spots.length + 2) / (periods.length - period) / chains.length,
      512,
    );
    const models = chains.map((chain, seed): Sampled => {
      const sampling = {
        paths:
          errorBar || withRisk
            ? Math.max(Math.min(paths, 2 ** 15) * (request.effort ?? 1), 256)
            : 0,
        seed,
        withRisk,
      };
      const sampled = sampledAt(chain, evaluator, start, sampling);
      return errorBar ? sampled : { own: sampled.own };
    });
    const { spread: _, ...waiting } = ensembleOf(models);
    const here = { ...problem, market: { ...problem.market, spots } };
    const warnings = [
      ...(outsideTest(problem)(spots, time) ? [OUTSIDE] : []),
      ...(waiting.corrected ? correctionWarnings(here, waiting, waiting.corrected) : []),
      ...(dates ? [bermudanWarning(dates)] : []),
    ];
    if (isNote(problem.option)) return { ...waiting, warnings };

    const now = exercisedNow(problem, spots);
    const exercise =
      mayExercise && now.price > 0 && now.price >= (waiting.corrected ?? waiting).price;
    const floored = (bound: number | null): number | null =>
      mayExercise && bound !== null ? Math.max(bound, now.price) : bound;
    const { bounds } = waiting;
    const sides = bounds && {
      bounds: {
        ...bounds,
        lower: floored(bounds.lower),
        upper: floored(bounds.upper),
        ...(dates && { upper: null, upperStderr: null }),
      },
    };
    if (!exercise) return { ...waiting, ...sides, exercise, warnings };
    const values = mapGreeks(now, (value) => value);
    const corrected = errorBar ? { corrected: { ...values, stderr: mapGreeks(now, () => 0) } } : {};
    return { ...now, ...corrected, ...sides, exercise, warnings };
  });
}

/** The mean of `chains`, which are in one market, at many points. */
export function batchOf(
  network: StoredNetwork,
  chains: PeriodNetworks[],
  evaluator: Evaluator,
  { spots, times, allGreeks, state }: BatchRequest & { state: NoteState },
): Omit<BatchQuote, 'outside'> {
  const { problem } = network;
  const { option } = problem;
  const { periods } = chains[0];
  const located = times.map((time) => locate(network, periods, time));
  const placeOf = (p: number): (typeof located)[number] => located[times.length > 1 ? p : 0];
  const members = periods.map((): number[] => []);
  spots.forEach((_, p) => members[placeOf(p).period].push(p));
  const lists = new Array<GreekList>(spots.length);
  members.forEach((own, period) => {
    if (own.length === 0) return;
    const points = { spots: own.map((p) => spots[p]), times: own.map((p) => placeOf(p).time) };
    const byModel = chains.map((chain) =>
      differentiatorOf(chain, evaluator, period, state)[allGreeks ? 'all' : 'firstOrder'](
        chain.weights(period),
        points,
      ),
    );
    own.forEach(
      (p, k) =>
        (lists[p] = byModel.length > 1 ? meanOf(byModel.map((all) => all[k])) : byModel[0][k]),
    );
  });
  const exercise = isNote(option)
    ? undefined
    : spots.map((point, p) => {
        const now = placeOf(p).mayExercise ? payoff(option, point) : 0;
        if (!(now > 0 && now >= lists[p][0])) return false;
        const { delta, gamma } = exercisedNow(problem, point);
        lists[p] = [now, ...delta, ...gamma, 0].map(Number);
        return true;
      });
  return {
    ...asBatch(lists, problem.market.spots.length, allGreeks),
    ...(exercise && { exercise }),
  };
}

function quoteBatch(
  network: StoredNetwork,
  request: BatchRequest & { state: NoteState },
): BatchQuote {
  const { spots, times } = request;
  const isOutside = outsideTest(network.problem);
  return {
    ...withChains(network, (chains, evaluator) => batchOf(network, chains, evaluator, request)),
    outside: spots.map((point, p) => isOutside(point, times[times.length > 1 ? p : 0])),
  };
}

export const datedNetwork: NetworkKind = {
  expected(network) {
    const { problem, model, sizes, dates } = network;
    const kinds = eventKinds(problem.option);
    if ((!model && kinds.length === 0) || !kinds.every((kind) => DATED_EVENTS.includes(kind))) {
      throw new InputError(
        'form',
        'dated is the form of early exercise, and of notes with no daily watch',
      );
    }
    if (!model && !needsNoModel(problem))
      throw new InputError('model', 'is required for this contract');
    if ((dates !== undefined) !== kinds.includes('American exercise')) {
      throw new InputError('dates', 'is for an American option, which must have it');
    }
    const forms = formsFor(network);
    return {
      inputs: forms.inputCount,
      numbers: periodsOf(network).length * periodSize(forms, sizes),
    };
  },
  quote,
  quoteBatch,
};
