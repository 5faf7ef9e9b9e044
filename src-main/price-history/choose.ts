import { someOf, type PriceHistoryOptions } from '../../src-shared/api/price-history.ts';
import { InputError, quoted } from '../../src-shared/input/input-error.ts';
import { LIMITS } from '../../src-shared/input/limits.ts';
import { folded, suggest } from '../../src-shared/input/suggest.ts';
import { areParts, assetsOf, headingOf, tellApart, type Asset } from './assets.ts';
import type { Report } from './notes.ts';
import { groupsOf, type Judged } from './roles/roles.ts';
import { within, type Source } from './sources.ts';

/** By an asset's name, or else by any column's heading or number. */
function assetsNamed(name: string, assets: Asset[], sources: Source[]): Asset[] {
  const isSame = (text: string): boolean => text !== '' && folded(text) === folded(name);
  const exact = assets.filter((asset) => asset.name === name.trim());
  const named = exact.length > 0 ? exact : assets.filter((asset) => isSame(asset.name));
  if (named.length > 0) return named;
  const columns = sources.flatMap((source) =>
    source.columns
      .filter(
        (one) =>
          isSame(headingOf(one)) ||
          isSame(`${one.column.ticker} ${one.column.heading}`) ||
          name.trim() === String(one.column.index + 1),
      )
      .map((judged): Asset => {
        const own = assets.find((asset) => asset.judged === judged);
        const owner = judged.column.ticker || (source.label && source.title);
        const isReturns =
          judged.role === 'return' ||
          assets.some((asset) => asset.source === source && asset.isReturns);
        return own ?? { name: `${owner} ${headingOf(judged)}`.trim(), judged, source, isReturns };
      }),
  );
  if (columns.length > 0) return columns;
  const names = assets.map((asset) => asset.name);
  const likely = suggest(name, names);
  const advice =
    likely === undefined ? `The assets are ${someOf(names, 12)}` : `Did you mean "${likely}"?`;
  throw new InputError('columns', `no asset or column is named ${quoted(name)}. ${advice}`);
}

function reportLeftOut(
  sources: Source[],
  assets: Asset[],
  report: Report,
  isChosen: boolean,
): void {
  const used = new Set(assets.map(({ judged }) => judged.column));
  const unused = sources
    .flatMap(({ columns }) => columns)
    .filter(({ column, role }) => !used.has(column) && (role !== 'empty' || column.heading));
  const listed = groupsOf(
    unused,
    (one) => (one.role === 'empty' ? `${one.column.ticker} ` : '') + headingOf(one),
  ).map(([one]) => one);
  const nameOfLeft = (one: Judged): string =>
    one.role === 'empty' ? `${one.column.ticker} ${headingOf(one)}`.trim() : headingOf(one);
  report.leftOut = listed.map((one) => ({
    name: nameOfLeft(one),
    role: one.role === 'price' ? 'other field' : one.role,
  }));
  // A heading that says "Volume" needs no warning. One that may name an asset does.
  const doubtful = listed.filter(({ role, claim, column }) =>
    role === 'empty'
      ? !claim.field || (claim.field === 'close' && column.ticker)
      : column.heading &&
        !column.ticker &&
        role !== 'text' &&
        (!claim.field || (role === 'other field' && claim.field === 'close' && claim.stem)),
  );
  if (doubtful.length === 0 || isChosen) return;
  const described = doubtful.map((one) => `${quoted(nameOfLeft(one))} (${one.role})`);
  report
    .notes()
    .warn(
      `These columns were not taken as assets: ${someOf(described, 8)}. --columns can name one.`,
    );
}

/** The assets that were asked for, or else all that the files hold. */
export function chooseAssets(
  sources: Source[],
  options: PriceHistoryOptions,
  report: Report,
): Asset[] {
  const all = sources.flatMap((source) => assetsOf(source, options));
  tellApart(all, report);
  report.available = [...new Set(all.map(({ name }) => name))];
  const asked = options.columns?.length ? options.columns : undefined;
  reportLeftOut(sources, all, report, asked !== undefined);
  const bare = sources.find((source) => !all.some((asset) => asset.source === source));
  if (bare && !asked) {
    const found = someOf(
      bare.columns.map((one) => `${quoted(headingOf(one))} (${one.role})`),
      8,
    );
    throw within(
      bare.label,
      new InputError('file', `has no column of prices, only ${found}. --columns can name one`),
    );
  }
  const chosen = asked
    ? groupsOf(
        asked.flatMap((name) => assetsNamed(name, all, sources)),
        ({ judged }) => judged.column,
      ).map(([one]) => one)
    : all;
  const names = groupsOf(chosen, ({ name }) => name)
    .flatMap((alike) => (areParts(alike) ? alike[0] : alike))
    .map(({ name }) => name);
  if (names.length > LIMITS.assets) {
    const example = names.slice(0, 3).join(',');
    throw new InputError(
      'columns',
      `there are ${names.length} assets, and the limit is ${LIMITS.assets}. Choose some with --columns, such as ${example}`,
    );
  }
  report.notes().guess('columns', someOf(names, 8));
  return chosen;
}
