import { InputError, quoted } from '../../../src-shared/input/input-error.ts';
import { didYouMean, folded } from '../../../src-shared/input/suggest.ts';
import { parseFraction } from '../../../src-shared/input/numbers.ts';
import { assetName } from '../../app/format.ts';
import type { Draft } from './draft.ts';
import { matrixOf } from './edit-assets.ts';

interface LabelledBlock {
  top?: string[];
  side?: string[];
  cells: string[][];
}

/** No correlation reaches a thousand, so a comma in one is a decimal mark. A dash is a blank. */
const entryOf = (text: string): string => text.replace(',', '.').replace(/^[-–—.]$/, '');
const widthOf = (rows: string[][]): number => Math.max(0, ...rows.map((cells) => cells.length));

function splitLabels(block: string[][], names: string[]): LabelledBlock {
  // A ticker may be a number, as in Tokyo.
  const isLabel = (text: string): boolean => {
    const value = parseFraction(entryOf(text));
    return value === undefined ? entryOf(text) !== '' : value > 1 && names.includes(text);
  };
  const first = block[0].slice(0, block[0].findLastIndex(Boolean) + 1);
  const hasTop =
    block.length > 1 &&
    first.slice(-1).some(isLabel) &&
    (first.length > 1 || !isLabel(block[1][0]));
  const rows = hasTop ? block.slice(1) : block;
  const hasSide = rows.some(([text]) => isLabel(text));
  const cells = rows.map((row) => row.slice(hasSide ? 1 : 0).map(entryOf));
  // R prints no corner cell above the names at the side.
  const hasCorner = hasSide && (first[0] === '' || block[0].length > widthOf(cells));
  return {
    top: hasTop ? first.slice(hasCorner ? 1 : 0) : undefined,
    side: hasSide ? rows.map(([text]) => text) : undefined,
    cells,
  };
}

function assetsNamed(labels: string[], names: string[]): number[] {
  const known = names.map(folded);
  return labels.map((label, k) => {
    const asset = known.indexOf(folded(label));
    if (asset < 0) {
      throw new InputError(
        '',
        `No asset is named ${quoted(label)}. Name the assets first, or paste the numbers alone. ${didYouMean(label, names)}`,
      );
    }
    if (known.lastIndexOf(folded(label)) > asset || labels.map(folded).indexOf(folded(label)) < k) {
      throw new InputError(
        '',
        `The name ${quoted(label)} stands twice, so its correlations cannot be placed.`,
      );
    }
    return asset;
  });
}

/**
 * Takes a whole matrix, one triangle of it, or a smaller block. Names along its edges say which
 * assets it is for. Without them it goes by position, a smaller block from the cell of the paste.
 */
export function pasteCorrelation(
  draft: Draft,
  row: number,
  column: number,
  block: string[][],
): void {
  const size = draft.assets.length;
  const names = draft.assets.map(({ name }, i) => name.trim() || assetName(undefined, i));
  const { top, side, cells } = splitLabels(block, names);
  const [height, width] = [cells.length, widthOf(cells)];
  const isWhole = height === size && width === size;

  const assetsAlong = (
    own: string[] | undefined,
    other: string[] | undefined,
    start: number,
    count: number,
  ): number[] => {
    // The names along one edge of a square serve for both.
    const labels = own ?? (count > 1 && other?.length === count ? other : undefined);
    if (labels) return assetsNamed(labels, names);
    if (other && count > 1)
      throw new InputError(
        '',
        'The pasted block is not square, so it needs names along both edges.',
      );
    const first = isWhole ? 0 : start;
    if (first + count <= size) return Array.from({ length: count }, (_, k) => first + k);
    throw new InputError(
      '',
      `The pasted block is ${height} × ${width}, which does not fit here among ${size} assets. Add the assets first.`,
    );
  };
  const rows = assetsAlong(side, top, row, height);
  const columns = assetsAlong(top, side, column, width);
  if (cells.some((entries) => entries.slice(columns.length).some(Boolean))) {
    throw new InputError('', 'The pasted block has more columns than names above them.');
  }

  const given = (i: number, j: number): string | undefined =>
    cells[rows.indexOf(i)]?.[columns.indexOf(j)] || undefined;
  draft.correlation = matrixOf(draft).map((entries, i) =>
    entries.map((old, j) => given(i, j) ?? given(j, i) ?? old),
  );
}
