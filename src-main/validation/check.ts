// Tests a stored network over its region: its errors, the rules that it breaks, and its hedge.
import type { CheckedPoint, ErrorSummary } from '../../src-shared/api/network-check.ts';
import type { NetworkCheck, Place } from '../../src-shared/api/network-check.ts';
import { formatAmount } from '../../src-shared/finance/digits.ts';
import { problemOf, type StoredNetwork } from '../../src-shared/finance/network.ts';
import { eventKinds, isNote } from '../../src-shared/finance/products.ts';
import { rootMeanSquare as rms } from '../../src-shared/finance/repeats.ts';
import { describeMeasuredError } from '../../src-shared/finance/scenario-ranges.ts';
import { InputError } from '../../src-shared/input/input-error.ts';
import { sum } from '../math/vectors.ts';
import { HEDGE_STEPS, hedgeTest, type Budget } from './hedge.ts';
import { correctionReference, methodReference, networkSeconds } from './references.ts';
import { sampledReference, type Reference } from './references.ts';
import { regionPlaces } from './region.ts';
import { networkAt, SamplePaths, type NetworkValue } from './sample-paths.ts';
import { violationsAt } from './signs.ts';

/** Planned seconds, for a European option and for a contract with dates. */
const SECONDS = {
  european: { map: 5, hedge: 6, network: 1.5 },
  dated: { map: 25, hedge: 20, network: 5 },
};
/** A stage stops by the clock once it has taken this many times its plan. */
const OVERRUN = 1.8;
/** Of the map. A sampled reference gets the time that leaves room for the usual number. */
const POINTS = { least: 24, usual: 128, most: 1024 };
const SIGN_POINTS = 4096;
const PATHS = { least: 128, most: 1024 };
/** A reference resolves errors that are this many times its own. */
const RESOLVED = 3;
const SEED = 1;

function budgetOf(seconds: number): Budget {
  let deadline: number | undefined;
  const isOverdue = (): boolean =>
    performance.now() > (deadline ??= performance.now() + 1000 * OVERRUN * seconds);
  return { seconds, isOverdue };
}

const present = <Item>(items: (Item | undefined)[]): Item[] =>
  items.filter((it) => it !== undefined);

/** A formula or a grid, else paths if they can see the network's error, else its own correction. */
async function mapReference(
  network: StoredNetwork,
  places: Place[],
  values: NetworkValue[],
  seconds: number,
): Promise<Reference> {
  const problem = problemOf(network);
  const methods = (['exact', 'quadrature', 'fdm'] as const).map((method) =>
    methodReference(problem, { method }),
  );
  const sure = present(methods).find((it) => POINTS.least * it.seconds <= seconds);
  if (sure) return sure;

  const own = correctionReference(network, seconds / POINTS.usual);
  const sampled = sampledReference(problem, seconds / POINTS.usual);
  const misses: number[] = [];
  for (const [p, place] of places.slice(0, 4).entries()) {
    const corrected = await own.at(place, SEED);
    if (corrected) misses.push(corrected.price - values[p].price);
  }
  const noise = (await sampled?.at(places[0], SEED))?.error ?? Infinity;
  if (misses.length > 0 && !(RESOLVED * noise < rms(misses))) return own;
  const last = sampled ?? present(methods).at(0);
  if (last) return last;
  throw new InputError(
    '',
    'No other method prices this contract, and the network has no correction.',
  );
}

/** A hedge asks for thousands of Δs, so it takes a rough one over a slow one. */
function hedgeReference(network: StoredNetwork, seconds: number): Reference | undefined {
  const problem = problemOf(network);
  const each = seconds / 4096;
  const steps = problem.market.spots.length === 1 ? 96 : 48;
  const candidates = present([
    methodReference(problem, { method: 'exact' }),
    methodReference(problem, { method: 'quadrature' }),
    // A note's barriers need more nodes than several assets can afford.
    problem.market.spots.length > 1 && isNote(problem.option)
      ? undefined
      : methodReference(problem, { method: 'fdm', spaceSteps: steps, timeSteps: 24 }),
    sampledReference(problem, each),
    correctionReference(network, each),
  ]);
  return (
    [4, 16].map((slack) => candidates.find((it) => it.seconds <= slack * each)).find(Boolean) ??
    candidates.at(-1)
  );
}

function summaryOf(map: CheckedPoint[], errorOf: (point: CheckedPoint) => number): ErrorSummary {
  const size = (point: CheckedPoint): number => Math.abs(errorOf(point));
  const worst = map.reduce((a, b) => (size(b) > size(a) ? b : a));
  const { time, spots, state } = worst;
  return {
    rms: rms(map.map(size)),
    worst: size(worst),
    worstAt: { time, spots, ...(state && { state }) },
  };
}

function warningsOf(network: StoredNetwork, check: Omit<NetworkCheck, 'warnings'>): string[] {
  const { reference, points, violations, signs, hedge } = check;
  const isOwn = reference.method === 'correction';
  const warnings: [unknown, string][] = [
    [
      RESOLVED * reference.error > check.rms,
      `The reference's own error is about ${formatAmount(reference.error, 2)}, so part of what is shown is not the network's.`,
    ],
    [
      isOwn && network.dates,
      `The correction is that of the Bermudan with ${network.dates} dates, so the errors leave out its gap to the American.`,
    ],
    [
      points < POINTS.usual / 2,
      `The reference is slow, and ${points} points may miss the worst error.`,
    ],
    [
      violations > 0,
      `A price or a Greek breaks a rule that the true one keeps, ${violations} times in ${signs.points} points.`,
    ],
    [
      hedge.reference !== null && hedge.deviation > 1.25 * hedge.reference,
      "The network's Δ hedges clearly worse than the reference's. Train it for longer.",
    ],
    [hedge.reference === null, 'No reference is quick enough to hedge with.'],
    [
      network.ranges,
      `This family is checked in its central market alone. ${network.error ? describeMeasuredError(network.error) : ''}`.trim(),
    ],
  ];
  return warnings.flatMap(([applies, text]) => (applies ? text : []));
}

/** `effort` scales the time and the points, for a quick look. */
export async function checkNetwork(network: StoredNetwork, effort = 1): Promise<NetworkCheck> {
  const plan = SECONDS[eventKinds(problemOf(network).option).length > 0 ? 'dated' : 'european'];
  const affordable = plan.network / HEDGE_STEPS / networkSeconds(network);
  const count = Math.max(
    2 ** Math.floor(Math.log2(effort * Math.min(affordable, PATHS.most))),
    PATHS.least,
  );
  const paths = new SamplePaths(network, HEDGE_STEPS, count, SEED);

  const places = regionPlaces(network, paths, effort * SIGN_POINTS, SEED);
  const values = networkAt(network, places, true);

  const budget = budgetOf(effort * plan.map);
  const reference = await mapReference(network, places, values, budget.seconds);
  const wanted = Math.min(
    Math.max(budget.seconds / reference.seconds, POINTS.least),
    effort * POINTS.most,
  );
  const map: CheckedPoint[] = [];
  const stated: number[] = [];
  for (const [p, place] of places.slice(0, wanted).entries()) {
    if (budget.isOverdue() && map.length >= POINTS.least / 3) break;
    const truth = await reference.at(place, SEED + p);
    if (!truth) continue;
    const { price, delta } = values[p];
    const misses = truth.delta.flatMap((slope, i) => (slope === null ? [] : delta[i] - slope));
    const deltaError = misses.sort((a, b) => Math.abs(b) - Math.abs(a)).at(0) ?? null;
    map.push({
      ...place,
      level: paths.level(place.spots),
      price,
      error: price - truth.price,
      deltaError,
    });
    stated.push(truth.error);
  }
  if (map.length === 0)
    throw new Error(`The reference, ${reference.method}, priced none of the points.`);

  const withDelta = map.filter(({ deltaError }) => deltaError !== null);
  const signs = violationsAt(paths, places, values);
  const hedgeSeconds = effort * plan.hedge;
  const found = {
    points: map.length,
    ...summaryOf(map, ({ error }) => error),
    reference: { method: reference.method, error: rms(stated) },
    delta: withDelta.length > 0 ? summaryOf(withDelta, ({ deltaError }) => deltaError!) : null,
    violations: sum(Object.values(signs).map(Number)),
    signs: { points: places.length, ...signs },
    hedge: await hedgeTest(
      network,
      paths,
      hedgeReference(network, hedgeSeconds),
      budgetOf(hedgeSeconds),
    ),
    map,
  };
  return { ...found, warnings: warningsOf(network, found) };
}
