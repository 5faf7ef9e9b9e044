// A book has one market, and a ticket brings its own. Assets are matched by name.
import { Matrix, solve } from 'ml-matrix';
import type { MarketFields } from '../../../src-shared/experiment/experiment.ts';
import { checkCorrelation } from '../../../src-shared/finance/correlation.ts';
import { InputError } from '../../../src-shared/input/input-error.ts';
import { folded } from '../../../src-shared/input/suggest.ts';
import { assetName } from '../../app/format.ts';

const COMMON = { date: 'valuation date', rate: 'rate', creditSpread: 'credit spread' } as const;
const BY_ASSET = { spots: 'spot', vols: 'vols', dividends: 'dividends', quanto: 'quanto' } as const;
const BLANKS = { spots: undefined, vols: undefined, dividends: 0, quanto: null };
const ASSET_KEYS = Object.keys(BY_ASSET) as (keyof typeof BY_ASSET)[];
const MOST_ROUNDS = 30;

export interface Joined {
  market: MarketFields;
  /** Pairs of places, as "i,j" with i < j, whose correlation nobody gave. */
  guessed: string[];
  /** The ticket's assets, by their names in the book. */
  assets: string[];
  /** What the two markets disagree on, such as "spot of SPX". */
  clashes: string[];
}

export const namesOf = ({ names, spots = [] }: MarketFields): string[] =>
  spots.map((_, i) => assetName(names, i));

const rhoOf = ({ correlation = 0 }: MarketFields, i: number, j: number): number =>
  i === j ? 1 : Array.isArray(correlation) ? correlation[i][j] : correlation;

const entryOf = (market: MarketFields, key: keyof typeof BY_ASSET, i: number): unknown =>
  market[key]?.[i] ?? BLANKS[key];

const pairKey = (i: number, j: number): string => `${Math.min(i, j)},${Math.max(i, j)}`;

/** The market of some of the assets, in the order given. */
export function fieldsOfAssets(market: MarketFields, places: number[]): MarketFields {
  const { names, quotedAt } = market;
  const lists = ASSET_KEYS.filter((key) => market[key]).map((key): [string, unknown] => [
    key,
    places.map((i) => entryOf(market, key, i)),
  ]);
  return {
    ...market,
    ...Object.fromEntries(lists),
    names: places.map((i) => assetName(names, i)),
    correlation: places.map((i) => places.map((j) => rhoOf(market, i, j))),
    ...(quotedAt && { quotedAt: { ...quotedAt, spots: places.map((i) => quotedAt.spots[i]) } }),
  };
}

/**
 * Fills the unknown pairs so that each is independent, given the other assets: Dempster's covariance
 * selection, by one regression for each asset in turn. The newest assets go first.
 */
function complete(matrix: number[][], unknown: Set<string>): void {
  const all = [...matrix.keys()];
  for (let round = 0; round < MOST_ROUNDS; round++) {
    for (const j of all.toReversed()) {
      const open = all.filter((i) => unknown.has(pairKey(i, j)));
      const known = all.filter((i) => i !== j && !open.includes(i));
      if (open.length === 0 || known.length === 0) continue;
      const among = known.map((a) => known.map((b) => matrix[a][b]));
      const slopes = solve(among, Matrix.columnVector(known.map((a) => matrix[a][j])), true);
      for (const i of open) {
        const rho = known.reduce((sum, a, k) => sum + matrix[i][a] * slopes.get(k, 0), 0);
        matrix[i][j] = matrix[j][i] = Number(rho.toFixed(12));
      }
      if (!checkCorrelation(matrix, all.length)) return;
    }
  }
}

/** Where the two disagree, `winner` decides. */
export function joinMarkets(
  { market: book, guessed }: Pick<Joined, 'market' | 'guessed'>,
  ticket: MarketFields,
  winner: 'book' | 'ticket',
): Joined {
  if (book.quotedAt ?? ticket.quotedAt) {
    throw new InputError(
      '',
      'A market that was quoted at other spots cannot be joined to another.',
    );
  }
  const old = namesOf(book);
  const names = [...old];
  const places = namesOf(ticket).map((name) => {
    const place = old.findIndex((known) => folded(known) === folded(name));
    return place < 0 ? names.push(name) - 1 : place;
  });
  const clashes: string[] = [];
  const either = <Value>(what: string, ours: Value, theirs: Value): Value => {
    if (JSON.stringify(ours) !== JSON.stringify(theirs)) clashes.push(what);
    return winner === 'book' ? ours : theirs;
  };

  const market: Record<string, unknown> = { names };
  for (const [key, what] of Object.entries(COMMON) as [keyof typeof COMMON, string][]) {
    market[key] = old.length > 0 ? either(what, book[key], ticket[key]) : ticket[key];
  }
  const [ours, theirs] = [book, ticket].map(({ vols, model = 'local-vol' }) =>
    vols?.some((own) => typeof own === 'object' && (own.strikes ?? own.moneyness)) ? model : null,
  );
  market.model = (ours && theirs ? either('model', ours, theirs) : (ours ?? theirs)) ?? undefined;
  for (const key of ASSET_KEYS.filter((one) => book[one] ?? ticket[one])) {
    market[key] = names.map((name, i) => {
      const [own, given] = [entryOf(book, key, i), entryOf(ticket, key, places.indexOf(i))];
      if (!places.includes(i)) return own;
      return i < old.length ? either(`${BY_ASSET[key]} of ${name}`, own, given) : given;
    });
  }

  const unknown = new Set(guessed);
  const matrix = names.map((_, i) => names.map((__, j) => Number(i === j)));
  for (const [j, name] of names.entries()) {
    for (let i = 0; i < j; i++) {
      const [a, b, key] = [places.indexOf(i), places.indexOf(j), pairKey(i, j)];
      let rho = j < old.length ? rhoOf(book, i, j) : 0;
      if (a >= 0 && b >= 0) {
        const isNew = j >= old.length || unknown.delete(key);
        const given = rhoOf(ticket, a, b);
        rho = isNew ? given : either(`correlation of ${names[i]} and ${name}`, rho, given);
      } else if (j >= old.length) unknown.add(key);
      matrix[i][j] = matrix[j][i] = rho;
    }
  }
  if (unknown.size > 0) complete(matrix, unknown);
  return {
    market: { ...market, correlation: matrix },
    guessed: [...unknown],
    assets: places.map((place) => names[place]),
    clashes,
  };
}
