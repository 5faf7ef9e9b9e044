import type { Entry } from '../sheets/sheet.ts';
import { meaningOf, type Meaning } from '../sheets/vocabulary.ts';

export type Field = 'open' | 'high' | 'low' | 'close' | 'volume' | 'return' | 'other';

/** What a heading such as "AAPL.Adj Close" claims. The column's data may still say otherwise. */
export interface Heading {
  field?: Field;
  /** For dividends and splits. */
  isAdjusted?: boolean;
  /** Of a close: the higher, the better it serves as the asset's price. */
  rank: number;
  /** The heading without its field, which may name the asset. */
  stem: string;
}

interface Match {
  meaning: Meaning;
  start: number;
  end: number;
}

/** Words, the parts of camelCase, and single characters of the scripts that have no spaces. */
const TOKEN =
  /[\p{sc=Han}\p{sc=Hangul}\u3040-\u30ff]|\p{Lu}?[\p{Ll}\p{M}]+|\p{Lu}+(?!\p{Ll})|\p{Lo}+|\d+|%/gu;
/** As in bidclose or CLOSEPRICE. */
const RUN_TOGETHER = /(open|high|low|close|volume)/i;
const LONGEST_PHRASE = 5;
/** The first that a heading has decides: "Close change" is a return, and "Open price" an open. */
const FIELDS = ['other', 'return', 'volume', 'open', 'high', 'low'] as const;
/** A close or a last price says what it is. "Value" and "Mid" may as well name a fund. */
export const SURE_RANK = 2;
const RANKS: Partial<Record<Meaning, number>> = {
  close: 3,
  last: 2,
  price: 1,
  adjusted: 0,
  quote: 0,
};

function tokensOf(text: string): { start: number; end: number }[] {
  return [...text.matchAll(TOKEN)].flatMap(({ 0: word, index }) => {
    let end = index;
    const parts = meaningOf(word) ? [word] : word.split(RUN_TOGETHER).filter(Boolean);
    return parts.map((part) => ({ start: end, end: (end += part.length) }));
  });
}

function matchesIn(text: string): Match[] {
  const tokens = tokensOf(text);
  const matches: Match[] = [];
  for (let first = 0; first < tokens.length; first++) {
    for (let count = Math.min(LONGEST_PHRASE, tokens.length - first); count > 0; count--) {
      const phrase = tokens.slice(first, first + count);
      const meaning = meaningOf(phrase.map(({ start, end }) => text.slice(start, end)).join(''));
      if (!meaning) continue;
      matches.push({ meaning, start: phrase[0].start, end: phrase[count - 1].end });
      first += count - 1;
      break;
    }
  }
  return matches;
}

export function parseHeading(heading: string): Heading {
  // Alpha Vantage numbers its fields: "4. close".
  const text = heading.replace(/^\d+[a-z]?\. /, '');
  const all = matchesIn(text).filter(
    ({ meaning }) => meaning in RANKS || (FIELDS as readonly Meaning[]).includes(meaning),
  );
  // In LOW_Close, the capitals are a ticker.
  const isCapitals = ({ start, end }: Match): boolean =>
    /^[A-Z]{1,4}$/.test(text.slice(start, end));
  const hasOtherField = all.some(
    (match) => !isCapitals(match) && !['%', 'Price'].includes(text.slice(match.start, match.end)),
  );
  const matches = all.filter(
    (match) => !hasOtherField || !isCapitals(match) || match.meaning === 'adjusted',
  );
  if (matches.length === 0) return { rank: 0, stem: heading };

  const has = (meaning: Meaning): boolean => matches.some((match) => match.meaning === meaning);
  // "High Yield" and "Low Vol" are funds.
  if ((has('high') || has('low')) && (has('other') || has('volume')))
    return { rank: 0, stem: heading };
  const stem = matches
    .reduceRight((rest, { start, end }) => `${rest.slice(0, start)} ${rest.slice(end)}`, text)
    .replace(/\b(?:de|di|da|do|of|del)\b/g, '')
    .replace(/^[^\p{L}\p{N}^]+|[^\p{L}\p{N}]+$/gu, '');
  const base = Math.max(...matches.map(({ meaning }) => RANKS[meaning] ?? 0));
  const quote = has('quote') && !/mid/i.test(text) ? 0.5 : 0;
  return {
    field: FIELDS.find(has) ?? 'close',
    isAdjusted: has('adjusted'),
    rank: base + (has('adjusted') ? 4 : 0) - quote,
    stem,
  };
}

/** Whether a short heading has a word of this meaning, as "Trade date" has. */
export function mentions(heading: Entry, meaning: Meaning): boolean {
  const text = String(heading);
  return text.length <= 30 && matchesIn(text).some((match) => match.meaning === meaning);
}

/** Whether the heading is nothing but a word of this meaning. */
export const means = (heading: Entry, meaning: Meaning): boolean =>
  meaningOf(String(heading).replace(/[^\p{L}\p{M}]/gu, '')) === meaning;

export function isFieldName(heading: string): boolean {
  const { field, stem } = parseHeading(heading);
  return field !== undefined && stem === '';
}
