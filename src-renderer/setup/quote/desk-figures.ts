// A valuation's risk as a desk reads it, in money.
import { assetName } from '../../../src-shared/finance/words.ts';
import { formatError, formatMoney } from '../../../src-shared/finance/digits.ts';
import { modelKindOf } from '../../../src-shared/finance/market.ts';
import {
  entryAt,
  inDeskUnits,
  mapGreeks,
  type Entry,
} from '../../../src-shared/finance/measures.ts';
import { premiumBase } from '../../../src-shared/finance/premium.ts';
import type { Problem } from '../../../src-shared/finance/problem.ts';
import type { Valuation } from '../../../src-shared/finance/results.ts';

const RISK_DIGITS = 4;
/** In standard errors. Among many figures, some pass 2 by chance. */
const NOISE = 3;
/** A smaller share of the underlying is what rounding leaves of a zero. */
const ROUNDING = 1e-10;
/** More pairs than this are shown only as their sum. */
const MOST_PAIRS = 6;

const BY_ASSET = ['delta', 'stickyStrikeDelta', 'gamma', 'vega', 'dividendRho'] as const;
export type RiskColumn = (typeof BY_ASSET)[number];

export interface Figure {
  text: string;
  /** Its error, or why it is missing. */
  note?: string;
  /** It is no larger than twice its error. */
  isNoise?: boolean;
}

export interface DeskRisk {
  columns: RiskColumn[];
  /** A figure for each column. That of all assets moved together comes last. */
  assets: { name: string; figures: Figure[] }[];
  theta: Figure;
  rho: Figure;
  creditRho?: Figure;
  /** All pairs moved together come first. */
  correlations: { name: string; figure: Figure }[];
}

export function deskRisk(problem: Problem, valuation: Valuation): DeskRisk {
  const { market } = problem;
  const dust = ROUNDING * premiumBase(problem).amount;
  const values = inDeskUnits(valuation, market.spots);
  const stated = valuation.stderr ?? valuation.accuracy;
  const errors = stated && inDeskUnits(stated, market.spots);
  const sizeOf = (entries: Entry[]): number =>
    entries.reduce((most, entry) => Math.max(most, Math.abs(entryAt(values, entry) ?? 0)), 0);

  /** The sum of some entries, to the last place of the largest of `peers`. Their errors add. */
  function figure(entries: Entry[], peers = entries): Figure {
    if (entries.some((entry) => entryAt(values, entry) == null)) {
      return { text: '–', note: valuation.missing?.[entries[0].quantity] };
    }
    const sum = (of: typeof errors): number =>
      entries.reduce((total, entry) => total + (entryAt(of, entry) ?? 0), 0);
    const [value, error] = [sum(values), sum(errors)];
    // An amount that is known keeps its whole units.
    const rounding = 5 * 10 ** Math.min(Math.floor(Math.log10(sizeOf(peers))) + 1 - RISK_DIGITS, 0);
    return {
      text: Math.abs(value) < dust ? '0' : formatMoney(value, Math.max(error, rounding)),
      note: error > 0 ? `± ${formatError(error)}` : undefined,
      isNoise: error > rounding && Math.abs(value) <= 2 * error,
    };
  }

  const columns = BY_ASSET.filter(
    (one) => one !== 'stickyStrikeDelta' || modelKindOf(market) === 'local-vol',
  );
  const indices = market.spots.map((_, i) => i);
  const row = (name: string, assets: number[]): DeskRisk['assets'][number] => ({
    name,
    figures: columns.map((quantity) => {
      const entry = (i: number): Entry => ({ quantity, assets: [i] });
      // When all spots move together, each also moves the others' deltas.
      const crossed = (i: number): Entry[] =>
        assets.map((j) => ({ quantity: 'crossGamma', assets: [i, j] }));
      const isJoint = quantity === 'gamma' && assets.length > 1;
      return figure(isJoint ? assets.flatMap(crossed) : assets.map(entry), indices.map(entry));
    }),
  });
  const pairs = indices.flatMap((i) =>
    indices.slice(i + 1).map((j): Entry => ({ quantity: 'correlationRisk', assets: [i, j] })),
  );
  const listed = pairs.length > 1 && pairs.length <= MOST_PAIRS ? pairs : [];
  return {
    columns,
    creditRho:
      valuation.creditRho === undefined
        ? undefined
        : figure([{ quantity: 'creditRho', assets: [] }]),
    assets: [
      ...indices.map((i) => row(assetName(market, i), [i])),
      ...(indices.length > 1 ? [row('Together', indices)] : []),
    ],
    theta: figure([{ quantity: 'theta', assets: [] }]),
    rho: figure([{ quantity: 'rho', assets: [] }]),
    correlations: [
      ...(pairs.length > 0 ? [{ name: 'All pairs', figure: figure(pairs) }] : []),
      ...listed.map((pair) => ({
        name: pair.assets.map((i) => assetName(market, i)).join('–'),
        figure: figure([pair], pairs),
      })),
    ],
  };
}

/** A chart has no room for errors, so a quote's vega that few paths cannot tell from 0 is drawn as 0. */
export function firmVegaMap(valuation: Valuation): Valuation['vegaMap'] {
  return mapGreeks(valuation, (value, entry) =>
    Math.abs(value) > NOISE * (entryAt(valuation.stderr, entry) ?? 0) ? value : 0,
  ).vegaMap;
}
