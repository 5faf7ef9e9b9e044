// A network is a smooth guess, so it can pass what its contract is worth at any vol. These are the
// limits of guards/arbitrage-limits.ts on two dates, cheap enough for every quote in bulk.
import { discountAt, forwardAt, growthAt, SAME_TIME } from '../../../src-shared/finance/curves.ts';
import { problemOf, type StoredNetwork } from '../../../src-shared/finance/network.ts';
import { withStrike } from '../../../src-shared/finance/payoff.ts';
import type { Note, NoteState, Option } from '../../../src-shared/finance/problem.ts';
import { isNote } from '../../../src-shared/finance/products.ts';
import { marketAfter } from '../../../src-shared/finance/risk-factors.ts';
import { baseScenario } from '../../../src-shared/finance/scenario-check.ts';
import type { FullScenario } from '../../../src-shared/finance/scenario.ts';
import { afterTime } from '../../../src-shared/finance/standing.ts';
import { arbitrageLimits } from '../guards/arbitrage-limits.ts';
import type { NetworkKind } from './network-kind.ts';

/** As a share of the legs. A price that passes a limit by less is moved onto it, and one past that is marked. */
const SLIGHT = 1e-5;

export const PAST_LIMIT =
  'This price breaks a no-arbitrage limit, so the network is not accurate here. Ask for its error bar, or train it for more epochs.';

interface Limits {
  from: number;
  to: number;
  /** The size of the legs. */
  scale: number;
}

/** A date on which an option may pay. An asset's forward to it is growth × its spot + offset. */
interface PayDate {
  discount: number;
  years: number;
  growths: number[];
  offsets?: number[];
}

type LimitsAt = (scenario: FullScenario) => Limits;

function noteLimits(network: StoredNetwork, note: Note, state: NoteState): LimitsAt {
  const { market } = problemOf(network);
  const { times } = note.observations;
  // Between two dates, the limits grow as the discount falls. These are their values today.
  const byPeriod: Limits[] = [];
  return ({ time }) => {
    const period = times.findIndex((date, k) => date > time + SAME_TIME || k === times.length - 1);
    const discount = discountAt(market, time);
    if (!byPeriod[period]) {
      const { from, to } = arbitrageLimits(afterTime({ market, option: note }, time, state)).price;
      byPeriod[period] = { from: from * discount, to: to * discount, scale: 1 };
    }
    return { from: byPeriod[period].from / discount, to: byPeriod[period].to / discount, scale: 1 };
  };
}

/** The first date that is still to come, and the maturity. */
function payDates(network: StoredNetwork, option: Option, scenario: FullScenario): PayDate[] {
  const { time, rate, dividends, spots } = scenario;
  const { exercise, maturity, paymentTimes } = option;
  const times = exercise === 'american' ? [time, maturity] : (exercise?.times ?? [maturity]);
  const first = exercise === 'american' ? 0 : times.findIndex((it) => it > time + SAME_TIME);
  const market = network.model && marketAfter(network.model.market, time);
  return (first < 0 || first === times.length - 1 ? [-1] : [first, -1]).map((k) => {
    const years = times.at(k)! - time;
    if (!market) {
      const growths = dividends.map((payout) => Math.exp((rate - payout) * years));
      return { discount: Math.exp(-rate * years), years, growths };
    }
    const growths = spots.map((_, i) => growthAt(market, i, years));
    return {
      discount: discountAt(market, (paymentTimes ?? times).at(k)! - time),
      years,
      growths,
      offsets: growths.map((growth, i) => forwardAt(market, i, years) - growth * market.spots[i]),
    };
  });
}

/** The forward of Π Sᵢ^wᵢ in a flat market. */
function productForward(weights: number[], scenario: FullScenario, date: PayDate): number {
  const { spots, vols, correlation } = scenario;
  let log = 0;
  weights.forEach((weight, i) => {
    let shared = -vols[i];
    for (let j = 0; j < weights.length; j++) shared += correlation[i][j] * weights[j] * vols[j];
    log += weight * (Math.log(spots[i] * date.growths[i]) + 0.5 * vols[i] * shared * date.years);
  });
  return Math.exp(log);
}

function optionLimits(network: StoredNetwork, written: Option): LimitsAt {
  const option = withStrike(written);
  const sign = option.right === 'call' ? 1 : -1;
  const { model } = network;
  // These forwards depend on the vols.
  const isUnknown = !!model && (option.type === 'geometric' || !!model.market.quanto);
  // The holder of a call on the best, or a put on the worst, has the pick of the single options.
  const hasPick = (option.type === 'best-of') === sign > 0;
  const isSum = 'weights' in option;
  const product = option.type === 'geometric' ? option.weights : undefined;
  const units = network.problem.market.spots
    .slice(0, product ? 1 : undefined)
    .map((_, i) => sign * (option.type === 'basket' ? option.weights[i] : 1));
  let before: FullScenario | undefined;
  let dates: PayDate[] = [];
  return (scenario) => {
    const { spots, time, rate, dividends } = scenario;
    const cash = written.type === 'exchange' ? 0 : -sign * scenario.strike;
    if (before?.time !== time || before.rate !== rate || before.dividends !== dividends)
      dates = payDates(network, written, (before = scenario));
    const limits = { from: 0, to: 0, scale: 0 };
    let byCash = 0;
    for (const date of dates) {
      const { discount, growths, offsets } = date;
      let net = 0;
      let size = 0;
      let highest = -Infinity;
      let lowest = Infinity;
      for (let i = 0; i < units.length; i++) {
        const forward = product
          ? productForward(product, scenario, date)
          : growths[i] * spots[i] + (offsets ? offsets[i] : 0);
        const leg = units[i] * forward;
        net += leg;
        size += Math.abs(leg);
        if (leg > highest) highest = leg;
        if (leg < lowest) lowest = leg;
      }
      const least = isSum || !hasPick ? (sign > 0 && !isSum ? 0 : net) : highest;
      const most = isSum || hasPick ? (net + size) / 2 : Math.max(lowest, 0);
      if (!isUnknown) limits.from = Math.max(limits.from, discount * (least + cash));
      // With early exercise, the assets and the cash may each be taken on their own best date.
      limits.to = Math.max(limits.to, isUnknown && most > 0 ? Infinity : discount * most);
      byCash = Math.max(byCash, discount * cash);
      limits.scale = discount * (Math.abs(cash) + (isSum ? size : size / spots.length));
    }
    limits.to += byCash;
    return limits;
  };
}

/** Returns whether the price is now within its limits. */
function keptWithin(row: { price: number; exercise?: boolean }, limits: Limits): boolean {
  const { from, to, scale } = limits;
  if (row.price >= from && row.price <= to) return true;
  const within = Math.max(row.exercise ? row.price : Math.min(row.price, to), from);
  if (Math.abs(within - row.price) > SLIGHT * scale) return false;
  if (!row.exercise) row.price = within;
  return true;
}

function limitsOf(network: StoredNetwork, state: NoteState): LimitsAt {
  const { option } = network.problem;
  return isNote(option) ? noteLimits(network, option, state) : optionLimits(network, option);
}

/** The same kind of network, which warns of a price past its limits, or in bulk marks it as outside. */
export function withLimits(kind: NetworkKind): NetworkKind {
  return {
    ...kind,
    quote(network, request) {
      const { spots, time, state, moved = network.problem } = request;
      const answer = kind.quote(network, request);
      const limits = limitsOf(network, state)({ ...baseScenario(moved), spots, time });
      if (!keptWithin(answer, limits)) answer.warnings.push(PAST_LIMIT);
      return answer;
    },
    quoteScenarios(network, request) {
      const rows = kind.quoteScenarios(network, request);
      const limitsAt = limitsOf(network, request.state);
      rows.forEach((row, p) => {
        if (!keptWithin(row, limitsAt(request.scenarios[p]))) row.outside = true;
      });
      return rows;
    },
  };
}
