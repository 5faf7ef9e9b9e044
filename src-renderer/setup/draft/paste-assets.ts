import { markShownBy } from '../../../src-shared/input/numbers.ts';
import { InputError, quoted } from '../../../src-shared/input/input-error.ts';
import { folded } from '../../../src-shared/input/suggest.ts';
import { doubtOfYield } from './doubts.ts';
import type { AssetDraft, Draft } from './draft.ts';
import { changeFixings } from './edit-contract.ts';
import { growAssets } from './edit-market.ts';
import { markOf, settledColumn } from './pasted-numbers.ts';
import { isPercentKey, settled } from './percentages.ts';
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
const HEADINGS: Record<Key, RegExp> = {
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
  return KEYS.find((key) => HEADINGS[key].test(letters));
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
  const columns = transposed(block);
  const side = columns[0].slice(1);
  const headedDownTheSide =
    side.length > 0 && side.every(keyOf) && side.some((text) => text.length > 1);
  if (headedDownTheSide && columns.length > 1) return byHeadings(transposed(columns));
  return startsWithHeadings(block) ? byHeadings(columns) : byPosition(columns, keys);
}

function pastedAssets(columns: PastedColumn[]): PastedAsset[] {
  const mark = markOf(columns.flatMap(({ key, cells }) => (key === 'name' ? [] : cells)));
  const assets = columns[0].cells.map((): PastedAsset => ({}));
  for (const { key, inPercent, cells } of columns) {
    (key === 'name' ? cells : settledColumn(cells, mark)).forEach((bare, r) => {
      const text = inPercent && isNumber(bare) && !bare.endsWith('%') ? `${bare}%` : bare;
      assets[r][key] =
        isPercentKey(key) && !(key === 'dividend' && doubtOfYield(text))
          ? settled(key, text)
          : text;
    });
  }
  return assets;
}

/** The row of each pasted asset: that of its name if the form has any of the names, or else in order. */
function targetRows({ assets }: Draft, pasted: PastedAsset[], firstRow: number): number[] {
  const names = pasted.map(({ name }) => folded(name ?? ''));
  const twice = names.findIndex((name, r) => name !== '' && names.indexOf(name) < r);
  if (twice >= 0)
    throw new InputError('', `The name ${quoted(pasted[twice].name)} was pasted twice.`);
  const known = names.map((name) =>
    assets.findIndex((asset) => name !== '' && folded(asset.name) === name),
  );
  const onlyRenames = Object.keys(pasted[0]).length === 1;
  if (onlyRenames || known.every((row) => row < 0)) return pasted.map((_, r) => firstRow + r);
  const unnamed = assets.flatMap(({ name }, row) =>
    name.trim() === '' && row >= firstRow ? row : [],
  );
  let added = assets.length;
  return known.map((row) => (row >= 0 ? row : (unnamed.shift() ?? added++)));
}

/**
 * Fills the grid from a spreadsheet's cells. Headings choose the columns, and names the rows.
 * Without them the cells go from `firstRow` down, a column for each of `keys`.
 * Returns the names of the assets that others took the place of.
 */
export function pasteAssets(
  draft: Draft,
  firstRow: number,
  keys: Key[],
  block: string[][],
): string[] {
  const pasted = pastedAssets(pastedColumns(block, keys));
  const rows = targetRows(draft, pasted, firstRow);
  const before = draft.assets.length;
  growAssets(draft, Math.max(...rows) + 1);
  const replaced: string[] = [];
  pasted.forEach((given, r) => {
    const asset = draft.assets[rows[r]];
    const isAnother =
      Boolean(asset.name && given.name) &&
      Object.keys(given).length > 1 &&
      folded(asset.name) !== folded(given.name ?? '');
    if (isAnother) replaced.push(asset.name);
    // A new asset inherits nothing, so a cell that was not given shows as missing.
    if (rows[r] >= before) asset.weight = '';
    if (rows[r] >= before || isAnother)
      Object.assign(asset, { spot: '', vol: '', dividend: '', fixing: '' });
    Object.assign(asset, given);
  });
  if (pasted.some(({ fixing }) => fixing)) changeFixings(draft, 'given');
  return replaced;
}
