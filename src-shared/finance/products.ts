// Every product, by its type. Each family has one file in products/.
import type { EventKind, ProductEvent } from './events.ts';
import type { Market } from './market.ts';
import type { Note, NoteState, Product } from './problem.ts';
import { isWatchedDaily, NOTE_RULES } from './products/note.ts';
import { OPTION_RULES } from './products/option.ts';

/** Time that goes by while the spots stand still. */
export interface Passage {
  years: number;
  spots: number[];
  /** The first of the product's dates that is left, and all that are left, from the new day. */
  first: number;
  times: number[];
}

export interface ProductRules<Kind extends Product> {
  /** On which something is decided and paid. The last is the maturity. */
  dates(product: Kind): number[];
  /** In order of time. */
  events(product: Kind): ProductEvent[];
  /** What is to be known of one of its dates, once that is today. */
  asToday(product: Kind, index: number): { hasChoice: boolean; callLevel?: number };
  /** The terms that change as time passes, and once it has ended. `undefined` removes one. */
  after(product: Kind, passage: Passage): Partial<Kind>;
  ended: Partial<Kind>;
  /** Such as "worst-of put, strike 90%". */
  headline(product: Kind, market: Market): string;
  /** What it is, and then each of its terms. */
  phrases(product: Kind, market: Market): string[];
}

/** How the assets make the one level that a product's payments depend on. */
export type UnderlyingKind = 'sum' | 'geometric' | 'best' | 'worst';

/** The options that pay on one level at exercise. A new product does not join this list. */
export const OPTIONS = ['exchange', 'basket', 'geometric', 'best-of', 'worst-of'] as const;

export const PRODUCTS: Record<
  Product['type'],
  { name: string; underlying: UnderlyingKind; rules: ProductRules<Product> }
> = {
  exchange: { name: 'exchange option', underlying: 'sum', rules: OPTION_RULES },
  basket: { name: 'basket option', underlying: 'sum', rules: OPTION_RULES },
  geometric: { name: 'geometric option', underlying: 'geometric', rules: OPTION_RULES },
  'best-of': { name: 'best-of option', underlying: 'best', rules: OPTION_RULES },
  'worst-of': { name: 'worst-of option', underlying: 'worst', rules: OPTION_RULES },
  autocallable: { name: 'autocallable note', underlying: 'worst', rules: NOTE_RULES },
};

export const rulesOf = ({ type }: Product): ProductRules<Product> => PRODUCTS[type].rules;

export const eventsOf = (product: Product): ProductEvent[] => rulesOf(product).events(product);

export function stateToday(product: Product): NoteState {
  const { missedCoupons = 0, knockedIn = false } = product as Partial<NoteState>;
  return { missedCoupons, knockedIn };
}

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
