import type { FlatMarket } from '../../src-shared/finance/market.ts';
import { SCENARIO_FIELDS, SCENARIO_PARAMETERS } from '../../src-shared/finance/scenario.ts';
import type { ScenarioParameter } from '../../src-shared/finance/scenario.ts';
import { quoted } from '../../src-shared/input/input-error.ts';
import { suggest } from '../../src-shared/input/suggest.ts';
import { lineError, type Row } from '../sheets/sheet.ts';

/** A column that sets a parameter: for the asset or pair given, counted from 0, or else for all. */
export interface Heading {
  column: number;
  text: string;
  parameter: ScenarioParameter;
  assets: number[];
  /** Whether the heading says that the numbers are percentages. */
  inPercent: boolean;
}

export interface Layout {
  /** Those for all assets come first, so that one for a single asset overrides them. */
  headings: Heading[];
  /** The column that names the scenarios. */
  label?: number;
  warnings: string[];
}

const WORDS: Record<ScenarioParameter, string[]> = {
  spot: ['spots', 'spot', 's'],
  vol: ['volatilities', 'volatility', 'vols', 'vol', 'sigma', 'σ'],
  dividend: ['dividendyield', 'dividends', 'dividend', 'divyield', 'yield', 'div', 'q'],
  correlation: ['correlations', 'correlation', 'correl', 'corr', 'rho', 'ρ'],
  rate: ['riskfreerate', 'interestrate', 'rate', 'r'],
  strike: ['strike', 'k'],
  time: ['time', 't'],
};
const ASSETS_NAMED = { spot: 1, vol: 1, dividend: 1, correlation: 2, rate: 0, strike: 0, time: 0 };
const LABELS = [
  'scenario',
  'scenarioid',
  'scenarioname',
  'name',
  'label',
  'id',
  'date',
  'case',
  '',
];
const UNIT = /\s*(?:[([]\s*(?:in )?(?:%|percent|years?|yrs?|y)\s*[)\]]|(?:in )?%)$/i;

/** Letters and digits alone. A space stays between two numbers, as 1 12 is not 11 2. */
function plain(text: string): string {
  const words =
    text
      .normalize('NFKC')
      .toLowerCase()
      .match(/[\p{L}\p{N}]+/gu) ?? [];
  return words.join(' ').replace(/(?<!\d) | (?!\d)/g, '');
}

/** Reads headings for one market, whose assets go by name or by number. */
export class HeadingReader {
  /** Each asset's spellings. A name wins over another asset's number. */
  private readonly assets = new Map<string, number>();
  private readonly names: string[];
  private readonly count: number;

  constructor({ spots, names = [] }: FlatMarket) {
    this.count = spots.length;
    this.names = names.map(plain);
    spots.forEach((_, i) => {
      for (const prefix of ['', 's', 'asset']) this.assets.set(`${prefix}${i + 1}`, i);
    });
    this.names.forEach((name, i) => name !== '' && this.assets.set(name, i));
  }

  /** How many of a row's cells are headings of parameters. */
  score({ cells }: Row): number {
    return cells.filter((cell) => this.read(String(cell))).length;
  }

  layout({ line, cells }: Row): Layout {
    const layout: Layout = { headings: [], warnings: [] };
    const ignored: string[] = [];
    const seen = new Map<string, string>();
    cells.map(String).forEach((text, column) => {
      const heading = this.read(text);
      if (heading) {
        const key = [heading.parameter, ...heading.assets].join();
        const earlier = seen.get(key);
        if (earlier !== undefined) {
          throw lineError(
            line,
            `the headings ${quoted(earlier)} and ${quoted(text)} mean the same`,
          );
        }
        seen.set(key, text);
        layout.headings.push({ ...heading, column, text, inPercent: /%|percent/i.test(text) });
      } else if (LABELS.includes(plain(text)) && layout.label === undefined) {
        if (text !== '' || column === 0) layout.label = column;
      } else if (text !== '') {
        const fault = this.faultIn(text);
        if (fault !== undefined) throw lineError(line, fault);
        ignored.push(quoted(text));
      }
    });
    if (ignored.length > 0) {
      layout.warnings.push(
        `These columns are no parameters, and were left out: ${ignored.join(', ')}.`,
      );
    }
    layout.headings.sort((a, b) => a.assets.length - b.assets.length);
    return layout;
  }

  private read(text: string): Pick<Heading, 'parameter' | 'assets'> | undefined {
    const heading = plain(text.replace(UNIT, ''));
    // As in a price history, a column under an asset's name holds its spot.
    if (heading !== '' && this.names.includes(heading)) {
      const isAlsoParameter = SCENARIO_PARAMETERS.some((parameter) => parameter === heading);
      if (!isAlsoParameter) return { parameter: 'spot', assets: [this.names.indexOf(heading)] };
    }
    for (const parameter of SCENARIO_PARAMETERS) {
      for (const word of WORDS[parameter]) {
        // "A vol" is as good as "vol A", but one letter at the end of a word means nothing.
        const isLast = word.length > 2 && heading.endsWith(word);
        if (!heading.startsWith(word) && !isLast) continue;
        const rest = heading.startsWith(word)
          ? heading.slice(word.length)
          : heading.slice(0, -word.length);
        const assets = rest === '' ? [] : this.assetsIn(rest, ASSETS_NAMED[parameter]);
        if (assets) return { parameter, assets };
      }
    }
    return undefined;
  }

  private assetsIn(text: string, count: number): number[] | undefined {
    if (count === 1) return this.assets.has(text) ? [this.assets.get(text) ?? 0] : undefined;
    const pairs = new Set<string>();
    for (let cut = 1; count === 2 && cut < text.length; cut++) {
      const [i, k] = [text.slice(0, cut), text.slice(cut)].map((it) => this.assets.get(it.trim()));
      if (i === undefined || k === undefined || i === k) continue;
      pairs.add(`${Math.min(i, k)} ${Math.max(i, k)}`);
    }
    return pairs.size === 1 ? [...pairs][0].split(' ').map(Number) : undefined;
  }

  /** A heading that seems meant for a parameter must not be passed over, or a price would be wrong. */
  private faultIn(text: string): string | undefined {
    const words = text.toLowerCase().match(/\p{L}+/gu) ?? [];
    const start = `the heading ${quoted(text)} is not understood.`;
    if (words.some((word) => ['maturity', 'expiry', 'tenor', 'tau'].includes(word))) {
      return `${start} The maturity is fixed: give "time", the years that have passed from today`;
    }
    const known = SCENARIO_PARAMETERS.flatMap((it) => WORDS[it]).filter((word) => word.length > 2);
    const isShort = /^(?:[sqσρ])\W*\d+$/iu.test(text);
    const near = words.flatMap((word) =>
      word.length > 3 || known.includes(word) ? (suggest(word, known) ?? []) : [],
    );
    const word = isShort ? text[0].toLowerCase() : near.at(0);
    const parameter = SCENARIO_PARAMETERS.find((it) => WORDS[it].includes(word ?? ''));
    if (!parameter) return undefined;
    const example = [parameter, ...[1, 2].slice(0, ASSETS_NAMED[parameter])].join(' ');
    const assets =
      ASSETS_NAMED[parameter] > 0
        ? `, with the names of the assets or numbers up to ${this.count}`
        : '';
    return `${start} For ${SCENARIO_FIELDS[parameter]}, write it as "${example}"${assets}. A column holds levels, not changes`;
  }
}
