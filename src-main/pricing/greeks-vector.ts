import type { Greeks } from '../../src-shared/results.ts';

/** Where each quantity sits in a flat vector: the price, theta, n deltas, then n gammas. */
export const PRICE = 0;
export const THETA = 1;
export const DELTAS = 2;

export function greeksLength(assets: number): number {
  return DELTAS + 2 * assets;
}

/** The vector holds S·Δ and S²·Γ, so that every entry is an amount of money. */
export function greeksFromVector(vector: ArrayLike<number>, spots: number[]): Greeks {
  return {
    price: vector[PRICE],
    delta: spots.map((spot, i) => vector[DELTAS + i] / spot),
    gamma: spots.map((spot, i) => vector[DELTAS + spots.length + i] / spot ** 2),
    theta: vector[THETA],
  };
}
