// How far a fitted rule falls short of the best one, as measured against grids and quadrature.

/** One deviation, as a share of what the choice is worth, and of each Greek. */
const PRICE_SHARES = { oneAsset: 0.003, more: 0.01 };
export const GREEK_SHARES = { holder: 0.01, issuer: 0.04 };
/** A rule that is fitted on fewer paths with a choice is poorer. */
const ENOUGH_PATHS = 2 ** 14;

/** What the shares are multiplied by. `chance` is that of a path being paid or called. */
export function scarcityOf(fitPaths: number, chance: number): number {
  return Math.sqrt(Math.max(ENOUGH_PATHS / Math.max(fitPaths * Math.min(chance, 0.25), 16), 1));
}

/** A choice that is worth little beside the price is a close one, so more of its worth is lost. */
export function ruleErrorOf(
  assets: number,
  price: number,
  worth: number,
  scarcity: number,
): number {
  return (
    scarcity *
    PRICE_SHARES[assets > 1 ? 'more' : 'oneAsset'] *
    (worth + Math.min(6 * worth, 0.06 * price))
  );
}
