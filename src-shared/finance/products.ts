import type { EventKind } from './events.ts';
import type { Note, Product } from './problem.ts';

/** How the assets make the one level that a product's payments depend on. */
export type UnderlyingKind = 'sum' | 'geometric' | 'best' | 'worst';

/** The options that pay on one level at exercise. A new product does not join this list. */
export const OPTIONS = ['exchange', 'basket', 'geometric', 'best-of', 'worst-of'] as const;

export const PRODUCTS: Record<Product['type'], { name: string; underlying: UnderlyingKind }> = {
  exchange: { name: 'exchange option', underlying: 'sum' },
  basket: { name: 'basket option', underlying: 'sum' },
  geometric: { name: 'geometric option', underlying: 'geometric' },
  'best-of': { name: 'best-of option', underlying: 'best' },
  'worst-of': { name: 'worst-of option', underlying: 'worst' },
  autocallable: { name: 'autocallable note', underlying: 'worst' },
};

export function isNote(product: Product): product is Note {
  return product.type === 'autocallable';
}

/** Every solver of a product reads these fields, or is never shown them. */
const PLAIN_FIELDS = new Set(
  `type maturity fixings notional standing weights strike right coupon couponBarrier memory autocall
   knockIn knockInObserved missedCoupons knockedIn`.split(/\s+/),
);

const FIELD_EVENTS: Partial<Record<string, EventKind>> = {
  observations: 'observation',
  averaged: 'averaging',
  issuerCall: 'issuer call',
  paymentTimes: 'payment lag',
};

/**
 * What a solver must understand, beside a payoff at maturity, to price this product. A field that
 * is not known here is a kind of its own, so every solver refuses it until it lists that kind.
 */
export function eventKinds(product: Product): EventKind[] {
  const kinds = Object.entries(product).flatMap(([field, value]) => {
    if (value === undefined || PLAIN_FIELDS.has(field)) return [];
    return value === 'american'
      ? 'American exercise'
      : (FIELD_EVENTS[field] ?? (field as EventKind));
  });
  if (isNote(product) && isWatchedDaily(product)) kinds.push('daily knock-in');
  return [...new Set(kinds)];
}

/** Whether a knock-in can still happen between the observations. */
export function isWatchedDaily({ knockInObserved, knockIn, knockedIn }: Note): boolean {
  return knockInObserved === 'daily' && knockIn > 0 && !knockedIn;
}
