// What a unit problem can be worth, whatever its vols. The limits come from portfolios of the assets
// and bonds that pay more, or less, than the product does in every case.
import { underlying, withStrike } from '../../../src-shared/finance/payoff.ts';
import { cashToCome, discountAt, forwardAt, growthAt } from '../../../src-shared/finance/curves.ts';
import { isFlat, modelKindOf, type Market } from '../../../src-shared/finance/market.ts';
import type { Note, Option, Problem, WeightedOption } from '../../../src-shared/finance/problem.ts';
import { isNote } from '../../../src-shared/finance/products.ts';
import { covariance } from '../../math/covariance.ts';
import { apply, dot, range, sum } from '../../math/vectors.ts';
import { justBefore } from '../../models/model.ts';

export interface Range {
  from: number;
  to: number;
}

export interface ArbitrageLimits {
  price: Range;
  /** One for each asset. Unset for a note, which may gain or lose as an asset rises. */
  delta?: Range[];
  /** Whether the payoff is convex in each spot, so that no gamma is negative. */
  isConvex: boolean;
  /** The size of the legs, against which an amount is small or large. */
  scale: number;
}

/** An American option is worth at least its exercise at any of so many times. */
const AMERICAN_TIMES = 16;

function exerciseTimes(market: Market, { exercise, maturity }: Option): number[] {
  if (exercise !== 'american') return exercise?.times ?? [maturity];
  const exDates = market.spots.flatMap((_, i) => cashToCome(market, i).map(({ time }) => time));
  return [
    ...range(AMERICAN_TIMES + 1).map((k) => (maturity * k) / AMERICAN_TIMES),
    ...exDates.filter((time) => time <= maturity).flatMap((time) => [justBefore(time), time]),
  ];
}

/** An amount's present value when it is paid at each time. */
const paidAt = (market: Market, times: number[], amount: number): number[] =>
  times.map((time) => amount * discountAt(market, time));

const most = (values: number[]): number => Math.max(0, ...values);
const signed = (sign: number, size: number): Range =>
  sign < 0 ? { from: -size, to: 0 } : { from: 0, to: sign === 0 ? 0 : size };

/** The limits of the positive part of a sum. `legs` is [leg][time]. */
function sumRange(legs: number[][]): Range {
  return {
    from: most(legs[0].map((_, k) => sum(legs.map((leg) => leg[k])))),
    to: sum(legs.map(most)),
  };
}

/** The present value of Π Sᵢ^wᵢ, paid at each time. Only a flat market tells it without a model. */
function geometricValues(
  market: Market,
  { weights }: WeightedOption,
  times: number[],
): number[] | undefined {
  if (!isFlat(market)) return undefined;
  const { rate, spots, vols, dividends } = market;
  const drifts = vols.map((vol, i) => rate - dividends[i] - (vol * vol) / 2);
  const growth = dot(weights, drifts) + dot(weights, apply(covariance(market), weights)) / 2;
  return times.map((time) => Math.exp(dot(weights, spots.map(Math.log)) + (growth - rate) * time));
}

/** When the assets' value depends on their vols, a price has no limit but its sign. */
function signLimits(scale: number): ArbitrageLimits {
  return { price: { from: 0, to: Infinity }, isConvex: false, scale };
}

function optionLimits(market: Market, written: Option): ArbitrageLimits {
  const option = withStrike(written);
  const { spots } = market;
  const size = Math.abs(option.strike) + Math.abs(underlying(option, spots));
  if (market.quanto || option.averaging || option.averaged || option.paymentTimes)
    return signLimits(size);
  const times = exerciseTimes(market, option);
  const right = option.right === 'call' ? 1 : -1;
  const cash = paidAt(market, times, -right * option.strike);
  const held = (i: number, units: number): number[] =>
    paidAt(market, times, units).map((value, k) => value * forwardAt(market, i, times[k]));
  // Under a local vol on several assets, a convex payoff need not have a convex price.
  const staysConvex = modelKindOf(market) !== 'local-vol' || spots.length === 1;
  const sizeOf = (legs: number[][]): number => sum(legs.map((leg) => most(leg.map(Math.abs))));
  const deltaOf = (i: number, weight: number): Range =>
    signed(
      right * weight,
      most(
        paidAt(market, times, Math.abs(weight)).map(
          (value, k) => value * growthAt(market, i, times[k]),
        ),
      ),
    );
  switch (option.type) {
    case 'basket': {
      const legs = [...spots.map((_, i) => held(i, right * option.weights[i])), cash];
      const delta = option.weights.map((weight, i) => deltaOf(i, weight));
      return { price: sumRange(legs), delta, isConvex: staysConvex, scale: sizeOf(legs) };
    }
    case 'geometric': {
      const values = geometricValues(market, option, times);
      if (!values) return signLimits(size);
      const legs = [values.map((value) => right * value), cash];
      const delta = option.weights.map((weight, i) =>
        signed(right * weight, (Math.abs(weight) * most(values)) / spots[i]),
      );
      return { price: sumRange(legs), delta, isConvex: false, scale: sizeOf(legs) };
    }
    case 'best-of':
    case 'worst-of': {
      const assets = spots.map((_, i) => held(i, right));
      const alone = assets.map((asset) => sumRange([asset, cash]));
      // The best is at most the sum of the assets, and the worst is at least 0.
      const loosest = sumRange(option.type === 'best-of' ? [...assets, cash] : [cash]);
      // The holder of a call on the best, or a put on the worst, has the pick of the single options.
      const hasPick = (option.type === 'best-of') === (option.right === 'call');
      const price = hasPick
        ? { from: most(alone.map(({ from }) => from)), to: loosest.to }
        : { from: loosest.from, to: Math.min(...alone.map(({ to }) => to)) };
      const scale = sizeOf([cash]) + sizeOf(assets) / spots.length;
      return {
        price,
        delta: spots.map((_, i) => deltaOf(i, 1)),
        isConvex: hasPick && staysConvex,
        scale,
      };
    }
  }
}

function noteLimits(market: Market, note: Note): ArbitrageLimits {
  const { coupon, autocall, memory, missedCoupons } = note;
  const discounts = paidAt(market, note.paymentTimes ?? note.observations.times, 1);
  const repayments = discounts.filter(
    (_, k) => autocall[k] !== null || note.issuerCall?.[k] || k === discounts.length - 1,
  );
  // With memory a coupon may be paid on any later date.
  const coupons = discounts.map(
    (discount, k) => coupon * (memory ? most(discounts.slice(k)) : discount),
  );
  const certainCoupon = note.couponBarrier === 0 ? coupon * discounts[0] : 0;
  const isProtected = note.knockIn === 0 && !note.knockedIn;
  const price = {
    from: certainCoupon + (isProtected ? Math.min(...repayments) : 0),
    to: most(repayments) + sum(coupons) + missedCoupons * coupon * most(discounts),
  };
  return { price, isConvex: false, scale: 1 };
}

export function arbitrageLimits({ market, option }: Problem): ArbitrageLimits {
  return isNote(option) ? noteLimits(market, option) : optionLimits(market, option);
}
