// The fields of an experiment that may be a {file}, and the reader of each.
import { priceHistoryOptionsSchema } from '../../src-shared/api/price-history.ts';
import { holdingsOf, type BookFields } from '../../src-shared/experiment/book.ts';
import type { Path } from '../../src-shared/experiment/file-fields.ts';
import { lenientParser } from '../../src-shared/input/lenient-parser.ts';
import type { Levels, WantedAssets } from '../price-history/levels.ts';
import { readJson } from './json.ts';

export type Fields = Record<string, unknown>;

/** One {file}, for its reader. The experiment around it is as written, and not yet checked. */
export interface NamedFile {
  name: string;
  /** Its path, as the experiment has it. */
  written: string;
  /** The same object wherever one path is named again. */
  bytes: Uint8Array;
  /** The keys beside `file`. The reader checks them. */
  options: Fields;
  experiment: Fields;
  /** The case or trade that it stands in, or else the experiment. */
  owner: Fields;
  /** The experiment's market, with the changes of the owner. */
  market: Fields;
  path: Path;
  warn: (message: string) => void;
}

const listIn = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);

/** A JSON file holds the field itself, or what `sdbs surface` or `sdbs curve` printed. */
function savedAnswer({ name, bytes }: NamedFile, key: string): unknown {
  if (!/\.json$/i.test(name)) return undefined;
  const content = readJson(bytes) as Fields | null;
  return content?.warnings ? content[key] : content;
}

const parseHistoryOptions = lenientParser(priceHistoryOptionsSchema);
/** A thousand trades may name one file. */
const histories = new WeakMap<Uint8Array, Map<string, (wanted: WantedAssets) => Levels>>();

/** A trade's own assets. Any that it misnames are for the book's check to report. */
function assetsOfTrade(
  assets: unknown,
  names: string[] | undefined,
  spots: unknown[],
): number[] | undefined {
  if (!Array.isArray(assets)) return undefined;
  try {
    return holdingsOf({ market: { names, spots }, trades: [{ assets }] } as BookFields)[0].assets;
  } catch {
    return undefined;
  }
}

async function readHistory({
  name,
  bytes,
  options,
  owner,
  market,
  warn,
}: NamedFile): Promise<unknown> {
  const { openLevels } = await import('../price-history/levels.ts');
  const opened = histories.get(bytes) ?? histories.set(bytes, new Map()).get(bytes)!;
  const key = JSON.stringify(options);
  if (!opened.has(key))
    opened.set(key, await openLevels([{ name, bytes }], parseHistoryOptions(options), true));
  const spots = listIn(market.spots);
  if (spots.length === 0) return { dates: [], levels: [] };
  const names = Array.isArray(market.names) ? market.names.map(String) : undefined;
  const picked = assetsOfTrade(owner.assets, names, spots);
  const { dates, levels, warnings } = opened.get(key)!({ names, count: spots.length, picked });
  warnings.forEach(warn);
  return { dates, levels };
}

/** In the order in which they are read, as one may need the content of another. */
export const READERS: { field: RegExp; read: (file: NamedFile) => Promise<unknown> }[] = [
  {
    field: /^trades$/,
    read: async ({ bytes, options, market, warn }) =>
      (await import('../risk/book-sheet/read.ts')).readTrades(bytes, options, market.names, warn),
  },
  {
    field: /(?:^|\.)market\.(?:rate|creditSpread|quanto\[\d+\]\.rate)$/,
    read: async (file) =>
      savedAnswer(file, 'rate') ?? (await import('./market-files.ts')).readRate(file),
  },
  {
    field: /(?:^|\.)market\.dividends\[\d+\]$/,
    read: async (file) =>
      savedAnswer(file, 'dividends') ?? (await import('./market-files.ts')).readDividends(file),
  },
  {
    field: /(?:^|\.)market\.vols\[\d+\]$/,
    read: async (file) =>
      savedAnswer(file, 'vols') ?? (await import('./market-files.ts')).readVols(file),
  },
  { field: /(?:^|\.)option\.history$/, read: readHistory },
];
