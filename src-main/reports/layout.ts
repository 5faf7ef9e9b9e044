// Turns the cases' lines into rows and columns, in the layout that fits their shape.
import type { Across, Cell, Table, TableOptions } from '../../src-shared/api/table.ts';
import { withoutEmptyColumns } from '../../src-shared/api/table-views.ts';
import { InputError } from '../../src-shared/input/input-error.ts';
import { LIMITS } from '../../src-shared/input/limits.ts';
import { groupBy } from '../../src-shared/group-by.ts';
import { textCell } from './cells.ts';
import {
  caseLines,
  COMMON_MEASURES,
  componentsFor,
  MAIN_MEASURES,
  TIME,
  type Line,
} from './lines.ts';
import { fullTitle, type ResultSet, type Series } from './result-set.ts';

type Body = Pick<Table, 'headings' | 'columns' | 'rows'>;
type Layout = Exclude<Across, 'auto'>;

interface Content extends ResultSet {
  perCase: Line[][];
  /** Whether it spans more than one experiment. */
  several: boolean;
  nameOf: (series: Series) => string;
}

/** About as many columns of numbers as a window or a page holds. */
const READABLE_COLUMNS = 12;
/** With more lines than this in a case, and than there are methods, quantities never run across. */
const MOST_LINES_ACROSS = 40;

const keyOf = ({ quantity, measure }: Line): string => `${quantity} ${measure}`;
const isFilled = ({ text }: Cell): boolean => text !== '';

function checkCellCount(cells: number): void {
  if (cells <= LIMITS.tableCells) return;
  throw new InputError(
    'ids',
    `the table would pass the limit of ${LIMITS.tableCells} cells. Choose fewer experiments or quantities`,
  );
}

/** Every line that any case has, each placed after the one that it follows in its own case. */
function mergedLines(perCase: Line[][]): Line[] {
  const following = new Map<string, Line | undefined>();
  for (const lines of perCase) {
    let previous = '';
    for (const line of lines) {
      const key = keyOf(line);
      if (!following.has(key)) following.set(key, following.get(previous)).set(previous, line);
      previous = key;
    }
  }
  const merged: Line[] = [];
  for (let line = following.get(''); line; line = following.get(keyOf(line))) merged.push(line);
  return merged;
}

function methodsAcross({ series, cases, perCase, several, nameOf }: Content): Body {
  return {
    headings: ['Case', 'Quantity', 'Measure'],
    columns: series.map((one) => ({
      label: nameOf(one),
      ...(several && { group: `#${one.experiment}` }),
    })),
    rows: cases.flatMap(({ label }, c) =>
      perCase[c].map(({ quantity, measure, cells }) => ({
        headers: [label, quantity, measure],
        cells,
      })),
    ),
  };
}

function quantitiesAcross({ series, cases, perCase, several, nameOf }: Content): Body {
  const merged = mergedLines(perCase);
  checkCellCount(merged.length * cases.reduce((sum, { sets }) => sum + sets.size, 0));
  return {
    headings: ['Case', ...(several ? ['Experiment'] : []), 'Method'],
    columns: merged.map(({ quantity, measure }) => ({ group: quantity, label: measure })),
    rows: cases.flatMap(({ label, sets }, c) => {
      const own = new Map(perCase[c].map((line) => [keyOf(line), line.cells]));
      return series.flatMap((one, s) =>
        sets.has(one)
          ? {
              headers: [label, ...(several ? [`#${one.experiment}`] : []), nameOf(one)],
              cells: merged.map((line) => own.get(keyOf(line))?.[s] ?? textCell('')),
            }
          : [],
      );
    }),
  };
}

function mainMeasures(lines: Line[]): string[] {
  const names = MAIN_MEASURES.flatMap(({ value, error }) => [value, error]);
  return names.filter((main) => lines.some(({ measure }) => measure === main));
}

/** As the paper's Tables 5 and 7. A standard error or a bound gets a row beneath its method's. */
function casesAcross({ series, cases, perCase, several, nameOf }: Content): Body {
  const merged = mergedLines(perCase);
  checkCellCount(2 * merged.length * series.length * cases.length);
  const main = mainMeasures(merged);
  const lookups = perCase.map((lines) => new Map(lines.map((line) => [keyOf(line), line.cells])));
  const rows = [...groupBy(merged, ({ quantity }) => quantity)].flatMap(([quantity, lines]) => {
    const others = lines.map(({ measure }) => measure).filter((one) => !main.includes(one));
    const isLone = others.length === 1 && lines.length === 1;
    return series.flatMap((one, s) =>
      [main, ...others.map((measure) => [measure])].map((measures) => {
        const name = (several ? `#${one.experiment} ` : '') + nameOf(one);
        return {
          headers: [
            isLone ? `${quantity}, ${others[0]}` : quantity,
            measures === main || isLone ? name : `${name}, ${measures[0]}`,
          ],
          cells: lookups.flatMap((own) =>
            main.map((_, m) => own.get(`${quantity} ${measures[m]}`)?.[s] ?? textCell('')),
          ),
        };
      }),
    );
  });
  return {
    headings: ['Quantity', 'Method'],
    columns: cases.flatMap(({ label }) =>
      main.map((measure) => (main.length > 1 ? { group: label, label: measure } : { label })),
    ),
    rows: rows.filter(({ cells }) => cells.some(isFilled)),
  };
}

/** For a study: a row for each quantity, case and method. The time stands beside the first quantity. */
function measuresAcross({ series, cases, perCase: given, several, nameOf }: Content): Body {
  const { value } = MAIN_MEASURES[Number(series.some(({ repeated }) => repeated))];
  // A bound or a chance has a row of its own, and so does not cost every row a column.
  const asRow = (line: Line): Line =>
    COMMON_MEASURES.includes(line.measure)
      ? line
      : {
          ...line,
          quantity: [line.quantity, line.measure].filter((it) => it !== 'value').join(', '),
          measure: value,
        };
  const perCase = given.map((lines) => lines.map(asRow));
  const merged = mergedLines(perCase);
  const quantities = [...new Set(merged.map(({ quantity }) => quantity))].filter(
    (it) => it !== TIME.quantity,
  );
  const measures = COMMON_MEASURES.filter((it) => merged.some(({ measure }) => measure === it));
  checkCellCount(quantities.length * measures.length * series.length * cases.length);
  const lookups = perCase.map((lines) => new Map(lines.map((line) => [keyOf(line), line.cells])));
  const shown = [true, cases.length > 1, series.length > 1];
  const rows = quantities.flatMap((quantity, q) =>
    cases.flatMap(({ label }, c) =>
      series.map((one, s) => ({
        headers: [quantity, label, (several ? `#${one.experiment} ` : '') + nameOf(one)].filter(
          (_, h) => shown[h],
        ),
        cells: measures.map((measure) => {
          const own = measure === TIME.measure && q === 0 ? TIME.quantity : quantity;
          return lookups[c].get(`${own} ${measure}`)?.[s] ?? textCell('');
        }),
      })),
    ),
  );
  return {
    headings: ['Quantity', 'Case', 'Method'].filter((_, h) => shown[h]),
    columns: measures.map((label) => ({ label })),
    rows: rows.filter(({ cells }) => cells.some(isFilled)),
  };
}

const LAYOUTS: Record<Layout, (content: Content) => Body> = {
  methods: methodsAcross,
  cases: casesAcross,
  quantities: quantitiesAcross,
  measures: measuresAcross,
};

function fittingLayout({ series, cases, perCase, several }: Content): Layout {
  const isLarge = cases.length > 1 || series.length > READABLE_COLUMNS / 2;
  if (isLarge && series.some(({ repeated }) => repeated)) return 'measures';
  if (cases.length === 1 && series.length === 1) return 'measures';
  const lines = mergedLines(perCase);
  const otherwise =
    lines.length <= Math.max(MOST_LINES_ACROSS, series.length) ? 'quantities' : 'methods';
  if (series.length === 1) return otherwise;
  if (cases.length === 1) return series.length <= READABLE_COLUMNS ? 'methods' : otherwise;
  // Runs on different markets would stand as blocks on a diagonal, unless each has its own rows.
  const isShared = cases.every(({ sets }) => 2 * sets.size > series.length);
  if (several && !isShared) return 'quantities';
  const fits = cases.length * mainMeasures(lines).length <= READABLE_COLUMNS;
  return isShared && fits ? 'cases' : otherwise;
}

function withoutCase({ headings, columns, rows }: Body): Body {
  return {
    headings: headings.slice(1),
    columns,
    rows: rows.map(({ headers, cells }) => ({ headers: headers.slice(1), cells })),
  };
}

/** The results as rows and columns. `several` says that they span more than one experiment. */
export function layOut(
  results: ResultSet,
  given: TableOptions,
  several: boolean,
): { body: Body; across: Layout } {
  const { series, cases } = results;
  const options = given.methodsAs ? { ...given, across: undefined } : given;
  const components = cases.reduce(
    (sum, one) => sum + componentsFor(one, options, !options.across).length,
    0,
  );
  checkCellCount(3 * components * series.length);
  const content: Content = {
    ...results,
    perCase: cases.map((caseResults) => caseLines(caseResults, series, options)),
    several,
    nameOf: options.across ? fullTitle : ({ title }) => title,
  };
  if (!options.across) {
    const across = options.methodsAs === 'rows' ? 'quantities' : 'methods';
    return { body: LAYOUTS[across](content), across };
  }
  const across = options.across === 'auto' ? fittingLayout(content) : options.across;
  const { headings, columns, rows } = withoutEmptyColumns({
    ...LAYOUTS[across](content),
    title: '',
    notes: [],
  });
  const body = { headings, columns, rows };
  return { body: cases.length === 1 && headings[0] === 'Case' ? withoutCase(body) : body, across };
}
