import { markShownBy } from '../../../src-shared/input/numbers.ts';
import { InputError, quoted } from '../../../src-shared/input/input-error.ts';
import { folded } from '../../../src-shared/input/suggest.ts';
import { assetName } from '../../app/format.ts';
import { changeFixings } from '../products/strike-units.ts';
import { ASSET_KINDS, BLANK_ASSET, type AssetDraft, type Draft } from './draft.ts';
import { setAssets } from './edit-assets.ts';
import { QUANTO_KEYS } from './extras.ts';
import { HEADINGS_ALONE, markOf, pastedColumn } from './pasted-numbers.ts';
import { isJson } from './reading.ts';
import { isNumber } from './text.ts';

type Key = keyof AssetDraft;
type PastedAsset = Partial<AssetDraft>;

interface PastedColumn {
  key: Key;
  /** Under a heading such as "Vol (%)", 18 is 18%. */
  inPercent: boolean;
  cells: string[];
}

/** Each is matched with the letters of a heading, less whatever stands in brackets. */
const HEADINGS: Partial<Record<Key, RegExp>> = {
  name: /^(?:(?:asset)?name|asset|ticker|symbol|underlying|underlier|stock|security|instrument|index|ric)s?$/,
  spot: /^(?:s|spot|(?:spot|last|close|closing|current)?price|(?:px)?last|close|level)s?$/,
  vol: /^(?:implied|impl|atm|annual|annuali[sz]ed|historical|hist)?(?:vols?|volatility|volatilities|sigma|σ|iv)$/,
  dividend: /^(?:q|(?:dividend|div|dvd)?(?:yield|yld)|dividend|div)s?$/,
  fixing:
    /^(?:(?:initial)?fixing|initial(?:level|price|spot)?|(?:reference|strike)(?:level|price))s?$/,
  weight: /^(?:w|weight|wt|unit|quantity|quantities|qty)s?$/,
};
const KEYS = Object.keys(HEADINGS) as Key[];

function keyOf(heading: string): Key | undefined {
  const letters = folded(heading).replace(/\(.*\)|\[.*\]|(?:in)?%|\P{L}/gu, '');
  return KEYS.find((key) => HEADINGS[key]?.test(letters));
}

const isAmount = (text = ''): boolean => isNumber(text) || markShownBy(text) !== undefined;
const isWord = (text: string): boolean => /\p{L}/u.test(text) && !isAmount(text);

function transposed(block: string[][]): string[][] {
  const width = block.reduce((most, cells) => Math.max(most, cells.length), 0);
  return Array.from({ length: width }, (_, c) => block.map((cells) => cells.at(c) ?? ''));
}

/** A first row is headings if it has only words, and they are known or stand over numbers. */
function startsWithHeadings([first, ...rest]: string[][]): boolean {
  if (rest.length === 0 || first.some(isAmount)) return false;
  const overNumbers = (text: string, c: number): boolean =>
    text !== '' && rest.some((cells) => isAmount(cells[c]));
  // One letter is as likely a ticker as a heading.
  return first.some((text) => text.length > 1 && keyOf(text)) || first.some(overNumbers);
}

function byHeadings(columns: string[][]): PastedColumn[] {
  const headed = columns.flatMap(([heading, ...cells], c): PastedColumn[] => {
    if (heading === '' && !cells.some(Boolean)) return [];
    const key = heading === '' && c === 0 ? 'name' : keyOf(heading);
    if (key) return [{ key, inPercent: heading.includes('%'), cells }];
    const fault = heading
      ? `The heading ${quoted(heading)} fits no column`
      : `Column ${c + 1} has no heading`;
    throw new InputError(
      '',
      `${fault}. Use Name, Spot, Vol, Yield, Weight or Fixing, or leave it out.`,
    );
  });
  const twice = headed.find(({ key }, c) => headed.findIndex((other) => other.key === key) < c);
  if (twice) throw new InputError('', `Two of the pasted headings both mean the ${twice.key}.`);
  return headed;
}

function byPosition(columns: string[][], keys: Key[]): PastedColumn[] {
  const isLabelled = keys[0] !== 'name' && columns.length > 1 && columns[0].every(isWord);
  const targets: Key[] = isLabelled ? ['name', ...keys] : keys;
  if (columns.slice(targets.length).flat().some(Boolean)) {
    const message = `${columns.length} columns were pasted, and only ${targets.length} fit from here. Paste further left, or copy their headings too.`;
    throw new InputError('', message);
  }
  return columns
    .slice(0, targets.length)
    .map((cells, c) => ({ key: targets[c], inPercent: false, cells }));
}

function pastedColumns(block: string[][], keys: Key[]): PastedColumn[] {
  const words = block.flat().filter(Boolean);
  const isHeading = (text: string): boolean => text.length > 1 && keyOf(text) !== undefined;
  const isOneRow = block.length === 1 && !words.some(isAmount);
  if (isOneRow ? words.some(isHeading) : words.every(isHeading))
    throw new InputError('', HEADINGS_ALONE);
  const columns = transposed(block);
  const side = columns[0].slice(1);
  const headedDownTheSide =
    side.length > 0 && side.every(keyOf) && side.some((text) => text.length > 1);
  if (headedDownTheSide && columns.length > 1) return byHeadings(transposed(columns));
  return startsWithHeadings(block) ? byHeadings(columns) : byPosition(columns, keys);
}

function pastedAssets(columns: PastedColumn[], notes: string[]): PastedAsset[] {
  const mark = markOf(columns.flatMap(({ key, cells }) => (key === 'name' ? [] : cells)));
  const assets = columns[0].cells.map((): PastedAsset => ({}));
  for (const { key, inPercent, cells } of columns) {
    const signed = cells.map((text) =>
      inPercent && isAmount(text) && !text.endsWith('%') ? `${text}%` : text,
    );
    const label = key === 'dividend' ? 'of yields' : `of ${key}s`;
    const read = pastedColumn(label, key === 'name' ? undefined : ASSET_KINDS[key], signed, mark);
    read.texts.forEach((text, r) => (assets[r][key] = text));
    notes.push(...read.notes);
  }
  return assets;
}

/** The row of each pasted asset by its name. Undefined if the form has none of the names. */
function rowsByName(
  { assets }: Draft,
  pasted: PastedAsset[],
  firstRow: number,
): number[] | undefined {
  const names = pasted.map(({ name }) => folded(name ?? ''));
  const twice = names.findIndex((name, r) => name !== '' && names.indexOf(name) < r);
  if (twice >= 0)
    throw new InputError('', `The name ${quoted(pasted[twice].name)} was pasted twice.`);
  const known = names.map((name) =>
    assets.findIndex((asset) => name !== '' && folded(asset.name) === name),
  );
  if (known.every((row) => row < 0)) return undefined;
  const unnamed = assets.flatMap(({ name }, row) =>
    name.trim() === '' && row >= firstRow ? row : [],
  );
  let added = assets.length;
  return known.map((row) => (row >= 0 ? row : (unnamed.shift() ?? added++)));
}

/**
 * Fills the grid from a spreadsheet's cells. Headings choose the columns, and names the rows.
 * Without them the cells go from `firstRow` down, a column for each of `keys`. Several new assets
 * pasted on the first row are the whole list. Returns what the user should be told.
 */
export function pasteAssets(
  draft: Draft,
  firstRow: number,
  keys: Key[],
  block: string[][],
): string[] {
  const notes: string[] = [];
  const pasted = pastedAssets(pastedColumns(block, keys), notes);
  const hasNames = pasted.some(({ name }) => name);
  const onlyRenames = hasNames && Object.keys(pasted[0]).length === 1;
  const named = rowsByName(draft, pasted, firstRow);
  const rows = (!onlyRenames && named) || pasted.map((_, r) => firstRow + r);
  const isWholeList = hasNames && !onlyRenames && !named && firstRow === 0 && pasted.length > 1;

  const before = draft.assets;
  const namesOf = (some: AssetDraft[]): string =>
    some.map((asset) => asset.name || assetName(undefined, before.indexOf(asset))).join(', ');
  const assets = before.slice(0, isWholeList ? pasted.length : undefined);
  pasted.forEach(({ name }, r) => {
    const old = before.at(rows[r]);
    const isAnother = !onlyRenames && old?.name && name && folded(old.name) !== folded(name);
    // A new asset inherits only its place's weight, so a cell that was not given shows as missing.
    if (!old || isAnother) assets[rows[r]] = { ...BLANK_ASSET, weight: old?.weight ?? '' };
  });
  const gone = before.filter((asset) => !assets.includes(asset));
  if (gone.length > 0) notes.push(`No longer in the contract: ${namesOf(gone)}.`);
  const others = before.filter((_, row) => !rows.includes(row) && assets.includes(before[row]));
  if (hasNames && !named && others.length > 0)
    notes.push(`Still in the contract: ${namesOf(others)}.`);

  setAssets(draft, assets);
  const flattened = pasted.flatMap((given, r) => {
    const asset = assets[rows[r]];
    return (Object.keys(given) as Key[]).some((key) => key !== 'name' && isJson(asset[key]))
      ? asset
      : [];
  });
  if (flattened.length > 0)
    notes.push(`Numbers replaced a curve or surface of ${namesOf(flattened)}.`);
  pasted.forEach((given, r) => Object.assign(assets[rows[r]], given));
  if (pasted.some(({ fixing }) => fixing)) changeFixings(draft, 'given');
  return notes;
}

/** Fills the quanto grid from where the cells were pasted. It adds no asset. */
export function pasteQuantos(
  draft: Draft,
  row: number,
  column: number,
  block: string[][],
): string[] {
  const keys = QUANTO_KEYS.slice(column);
  const columns = transposed(block);
  if (columns.length > keys.length || row + block.length > draft.assets.length) {
    throw new InputError('', 'The pasted cells do not fit from here. Copy the numbers alone.');
  }
  return columns.flatMap((cells, c) => {
    const { texts, notes } = pastedColumn('of rates', ASSET_KINDS[keys[c]], cells);
    texts.forEach((text, r) => (draft.assets[row + r][keys[c]] = text));
    return notes;
  });
}
