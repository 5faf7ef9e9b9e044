import type { Market } from '../../src-shared/finance/market.ts';
import { SCENARIO_FIELDS, SCENARIO_PARAMETERS } from '../../src-shared/finance/scenario.ts';
import type { ScenarioParameter } from '../../src-shared/finance/scenario.ts';
import type { ScenarioColumn } from '../../src-shared/finance/scenario-set.ts';
import { quoted } from '../../src-shared/input/input-error.ts';
import { suggest } from '../../src-shared/input/suggest.ts';
import { lineError, type Row } from '../sheets/sheet.ts';

export interface Heading extends ScenarioColumn {
  column: number;
  text: string;
  /** What a bare number is divided by: 100 under "(%)", and 10,000 under "(bp)". */
  unit: number;
}

export interface Layout {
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
const SHIFTS = ['shifts', 'shift', 'change', 'bump'];
const shiftsOf = (parameter: ScenarioParameter): string[] =>
  WORDS[parameter].flatMap((word) => SHIFTS.map((shift) => word + shift));
const CHANGE_WORDS: Partial<typeof WORDS> = {
  spot: ['spotreturns', 'spotreturn', 'returns', 'return'],
  vol: shiftsOf('vol'),
  dividend: shiftsOf('dividend'),
  correlation: shiftsOf('correlation'),
  rate: shiftsOf('rate'),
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
const UNIT = /\s*(?:[([]\s*(?:in )?(?:%|percent|bps?|years?|yrs?|y)\s*[)\]]|(?:in )?%)$/i;

export const changeName = (parameter: ScenarioParameter): string =>
  parameter === 'spot' ? 'return' : `${parameter} shift`;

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

  constructor({ spots, names = [] }: Market) {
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
        const key = [heading.parameter, heading.isChange, ...heading.assets].join();
        const earlier = seen.get(key);
        if (earlier !== undefined) {
          throw lineError(
            line,
            `the headings ${quoted(earlier)} and ${quoted(text)} mean the same`,
          );
        }
        seen.set(key, text);
        const written = UNIT.exec(text)?.[0] ?? '';
        const unit = /%|percent/i.test(written) ? 100 : /bp/i.test(written) ? 10_000 : 1;
        layout.headings.push({ ...heading, column, text, unit });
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
    return layout;
  }

  read(text: string): ScenarioColumn | undefined {
    const heading = plain(text.replace(UNIT, ''));
    // As in a price history, a column under an asset's name holds its spot.
    if (heading !== '' && this.names.includes(heading)) {
      const isAlsoParameter = SCENARIO_PARAMETERS.some((parameter) => parameter === heading);
      if (!isAlsoParameter)
        return { parameter: 'spot', assets: [this.names.indexOf(heading)], isChange: false };
    }
    return this.among(CHANGE_WORDS, heading, true) ?? this.among(WORDS, heading, false);
  }

  private among(
    words: Partial<typeof WORDS>,
    heading: string,
    isChange: boolean,
  ): ScenarioColumn | undefined {
    for (const parameter of SCENARIO_PARAMETERS) {
      for (const word of words[parameter] ?? []) {
        // "A vol" is as good as "vol A", but one letter at the end of a word means nothing.
        const isLast = word.length > 2 && heading.endsWith(word);
        if (!heading.startsWith(word) && !isLast) continue;
        const rest = heading.startsWith(word)
          ? heading.slice(word.length)
          : heading.slice(0, -word.length);
        const assets = rest === '' ? [] : this.assetsIn(rest, ASSETS_NAMED[parameter]);
        if (assets) return { parameter, assets, isChange };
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
    const known = [...Object.values(WORDS).flat(), 'return'].filter((word) => word.length > 2);
    const isShort = /^(?:[sqσρ])\W*\d+$/iu.test(text);
    const near = words.flatMap((word) =>
      word.length > 3 || known.includes(word) ? (suggest(word, known) ?? []) : [],
    );
    const word = isShort ? text[0].toLowerCase() : near.at(0);
    const parameter =
      word === 'return' ? 'spot' : SCENARIO_PARAMETERS.find((it) => WORDS[it].includes(word ?? ''));
    if (!parameter) return undefined;
    const example = (word: string): string =>
      [word, ...[1, 2].slice(0, ASSETS_NAMED[parameter])].join(' ');
    const change =
      parameter in CHANGE_WORDS ? `, or a change as "${example(changeName(parameter))}"` : '';
    const assets =
      ASSETS_NAMED[parameter] > 0
        ? `, with the names of the assets or numbers up to ${this.count}`
        : '';
    return `${start} For ${SCENARIO_FIELDS[parameter]}, write a level as "${example(parameter)}"${change}${assets}`;
  }
}
