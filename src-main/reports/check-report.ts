// A network's check in words, tables and charts, for the terminal, the page and the report alike.
import type { Plot } from '../../src-shared/api/charts.ts';
import type {
  CheckedPoint,
  CheckReport,
  ErrorSummary,
} from '../../src-shared/api/network-check.ts';
import type { NetworkCheck, Place, StoredCheck } from '../../src-shared/api/network-check.ts';
import type { Cell, Table } from '../../src-shared/api/table.ts';
import { counted } from '../../src-shared/api/wording.ts';
import type { Task } from '../../src-shared/experiment/experiment.ts';
import { formatAmount, formatMoney, formatPercent } from '../../src-shared/finance/digits.ts';
import type { Product } from '../../src-shared/finance/problem.ts';
import { PRODUCTS } from '../../src-shared/finance/products.ts';
import { rootMeanSquare } from '../../src-shared/finance/repeats.ts';
import { groupBy } from '../../src-shared/group-by.ts';
import { amountCell, textCell } from './cells.ts';

const TIME_BANDS = 4;
const NAMED_SPOTS = 6;

const sizeText = (size: number): string => formatMoney(size, null, 3);
const sizeCell = (value: number | null): Cell =>
  value === null ? textCell('–') : { kind: 'value', value, text: sizeText(value) };

function placeText({ time, spots, state }: Place): string {
  const shown = spots.slice(0, NAMED_SPOTS).map((spot) => formatAmount(spot, 5));
  return [
    `${formatAmount(time, 3)} years`,
    `spot${spots.length > 1 ? 's' : ''} ${shown.join(' / ')}${spots.length > NAMED_SPOTS ? ' …' : ''}`,
    ...(state?.knockedIn ? ['knocked in'] : []),
    ...(state?.missedCoupons ? [counted(state.missedCoupons, 'missed coupon')] : []),
  ].join(', ');
}

const referenceName = (method: string): string =>
  method === 'correction' ? "the network's own correction" : method;

function factsOf(check: NetworkCheck): CheckReport['facts'] {
  const summary = (of: string, { rms, worst, worstAt }: ErrorSummary): CheckReport['facts'] => [
    { name: `RMS error of ${of}`, text: sizeText(rms) },
    { name: `Worst error of ${of}`, text: sizeText(worst), detail: `at ${placeText(worstAt)}` },
  ];
  return [...summary('the price', check), ...(check.delta ? summary('Δ', check.delta) : [])];
}

function errorsTable({ map }: NetworkCheck, maturity: number): Table {
  const bandOf = ({ time }: CheckedPoint): number =>
    Math.min(Math.floor((TIME_BANDS * time) / maturity), TIME_BANDS - 1);
  const sizes = (errors: number[]): Cell[] =>
    (errors.length > 0
      ? [rootMeanSquare(errors), Math.max(...errors.map(Math.abs))]
      : [null, null]
    ).map(sizeCell);
  const edge = (band: number): string => formatAmount((band * maturity) / TIME_BANDS, 3);
  return {
    title: 'Errors by time',
    headings: ['Years from today'],
    columns: [
      { label: 'Points' },
      ...['Price', 'Δ'].flatMap((group) => ['RMS', 'worst'].map((label) => ({ group, label }))),
    ],
    rows: [...groupBy(map, bandOf)]
      .sort(([a], [b]) => a - b)
      .map(([band, points]) => ({
        headers: [`${edge(band)} to ${edge(band + 1)}`],
        cells: [
          amountCell(points.length),
          ...sizes(points.map(({ error }) => error)),
          ...sizes(points.flatMap(({ deltaError }) => deltaError ?? [])),
        ],
      })),
    notes: ["At each point, Δ's error is the largest among the assets."],
  };
}

function signsTable({ signs }: NetworkCheck): Table {
  const rules: [string, number | null][] = [
    ['Negative price', signs.negativePrice],
    ['Price under the exercise value', signs.underExercise],
    ['Δ of the wrong sign', signs.deltaSign],
    ['Γ of the wrong sign', signs.gammaSign],
  ];
  return {
    title: 'Violations',
    headings: ['Fault'],
    columns: [{ label: 'Points' }],
    rows: rules.map(([name, count]) => ({
      headers: [name],
      cells: [count === null ? textCell('no rule') : amountCell(count)],
    })),
    notes: [
      `Of ${counted(signs.points, 'point')}. A breach counts from 0.1% of that number's typical size.`,
    ],
  };
}

function hedgeTable({ hedge }: NetworkCheck, maturity: number): Table {
  const { paths, referenceMethod, referencePaths, unhedged } = hedge;
  const followed = referenceMethod
    ? ` The reference is ${referenceName(referenceMethod)}` +
      (referencePaths < paths ? `, followed on ${referencePaths} of them and scaled to all.` : '.')
    : '';
  return {
    title: 'Hedge test',
    headings: ['Hedge set'],
    columns: ['No hedge', "Network's Δ", "Reference's Δ"].map((label) => ({ label })),
    rows: hedge.frequencies.map(({ rebalances, deviation, reference }) => ({
      headers: [
        `${rebalances} times, every ${formatAmount((365 * maturity) / rebalances, 2)} days`,
      ],
      cells: [unhedged, deviation, reference].map(sizeCell),
    })),
    notes: [
      `The standard deviation of the discounted P&L, on ${counted(paths, 'path')}.${followed}`,
    ],
  };
}

function levelName(option: Product, assets: number): string {
  const what = option.fixings ? 'performance' : 'spot';
  const kind = PRODUCTS[option.type].underlying;
  if (kind === 'best' || kind === 'worst')
    return assets > 1 ? `The ${kind} ${what}` : `The ${what}`;
  return `Weighted ${kind === 'sum' ? 'sum' : 'product'} of the ${what}s`;
}

function mapPlot({ map }: NetworkCheck, option: Product, of: 'error' | 'deltaError'): Plot {
  const points = map.flatMap((point) =>
    point[of] === null
      ? []
      : { x: point.time, y: point.level, shade: point[of], name: placeText(point) },
  );
  // The largest are drawn last, so that none is hidden.
  points.sort((a, b) => Math.abs(a.shade) - Math.abs(b.shade));
  return {
    title: `Error of ${of === 'error' ? 'the price' : 'Δ'}`,
    x: { name: 'Years from today' },
    y: { name: levelName(option, map[0].spots.length) },
    series: [{ name: '', method: '', variant: 0, corrected: false, style: 'points', points }],
  };
}

export function checkReport(
  { task, check }: StoredCheck,
  { problem: { option } }: Task,
): CheckReport {
  const { points, reference, map } = check;
  const own =
    reference.error > 0.01 * check.rms
      ? `, whose own error is about ${formatAmount(reference.error, 2)}`
      : '';
  const share = check.rms / Math.abs(map[0].price);
  const scale =
    share < Infinity ? ` The RMS error is ${formatPercent(share, 2)} of today's price.` : '';
  return {
    task,
    check,
    summary: `${counted(points, 'point')} of its region, against ${referenceName(reference.method)}${own}.${scale}`,
    facts: factsOf(check),
    errors: errorsTable(check, option.maturity),
    violations: signsTable(check),
    hedge: hedgeTable(check, option.maturity),
    maps: [
      mapPlot(check, option, 'error'),
      ...(check.delta ? [mapPlot(check, option, 'deltaError')] : []),
    ],
  };
}
