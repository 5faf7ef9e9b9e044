// A fit and a vega map as plain data, which the page and the report both draw.
import { tenorOf } from '../finance/words.ts';
import { formatAmount } from '../finance/digits.ts';
import { isSurface, type Vols } from '../finance/market.ts';
import type { ByQuote } from '../finance/results.ts';
import type { Plot, PlotSeries } from './charts.ts';
import type { FitView, SmileView } from './quotes.ts';
import { counted } from './wording.ts';

/** More expiries than this cannot be told apart in one chart. */
const MOST_SMILES = 8;
/** More strikes than this are summed into buckets. */
const MOST_STRIKES = 20;

export function fitSummary({ quotes, rms, worst, smiles }: FitView): string {
  const all = counted(quotes, 'quote');
  if (worst < 1e-5) return `The local vol matches ${all} within 0.1 basis points of vol.`;
  const [usual, most] = [rms, worst].map((miss) => (1e4 * miss).toFixed(1));
  const missed = `The local vol misses ${all} by ${usual} basis points of vol RMS, and by ${most} at worst.`;
  if (!smiles[0].spreads) return missed;
  const inside = smiles.flatMap(({ quoted, fitted, spreads = [] }) =>
    spreads.filter((half, k) => Math.abs(fitted[k] - quoted[k]) <= half),
  );
  return `${missed} ${Math.floor((100 * inside.length) / quotes)}% lie between bid and ask.`;
}

/** The first, the last, and others evenly between. */
export function someSmiles({ smiles }: FitView): SmileView[] {
  const count = Math.min(smiles.length, MOST_SMILES);
  const step = (smiles.length - 1) / Math.max(count - 1, 1);
  return Array.from({ length: count }, (_, k) => smiles[Math.round(k * step)]);
}

function seriesOf(
  { label }: SmileView,
  style: PlotSeries['style'],
  xs: number[],
  ys: number[],
): PlotSeries {
  const points = xs.map((x, k) => ({
    x,
    y: Number(ys[k].toPrecision(5)),
    name: `${label}, ${formatAmount(x, 6)}`,
  }));
  return { name: label, method: label, variant: 0, corrected: false, style, points };
}

const percent = (vols: number[]): number[] => vols.map((vol) => 100 * vol);

/** The quotes against the fit, the misses, and the local vol. */
export function fitPlots(view: FitView, smiles = someSmiles(view)): Plot[] {
  const x = { name: 'Strike' };
  return [
    {
      title: 'Quotes and the fit',
      x,
      y: { name: 'Implied vol, %' },
      series: smiles.flatMap((smile) => [
        seriesOf(smile, 'dots', smile.strikes, percent(smile.quoted)),
        seriesOf(smile, 'curve', smile.strikes, percent(smile.fitted)),
      ]),
    },
    {
      title: 'Misses',
      x,
      y: { name: 'Fit less quote, bp' },
      series: smiles.map((smile) =>
        seriesOf(
          smile,
          'dots',
          smile.strikes,
          smile.fitted.map((vol, k) => Math.round(1e5 * (vol - smile.quoted[k])) / 10),
        ),
      ),
    },
    {
      title: 'Local vol',
      x: { name: 'Level' },
      y: { name: 'Local vol, %' },
      series: smiles.map((smile) =>
        seriesOf(smile, 'curve', smile.localVol.levels, percent(smile.localVol.vols)),
      ),
    },
  ];
}

export interface VegaGrid {
  times: string[];
  strikes: string[];
  /** [time][strike], in the units of the vega map. Null where there is no quote. */
  values: (number | null)[][];
}

/** Of a surface. A long chain's strikes are summed into buckets of equal width in the log. */
export function vegaGrid(vols: Vols, vega: ByQuote): VegaGrid | undefined {
  if (!isSurface(vols) || !Array.isArray(vega)) return undefined;
  const all = [...new Set(vols.strikes.flat())].sort((a, b) => a - b);
  const width = Math.log(all.at(-1)! / all[0]) / (MOST_STRIKES - 1);
  const isBucketed = all.length > MOST_STRIKES;
  const centres = isBucketed
    ? Array.from({ length: MOST_STRIKES }, (_, k) => all[0] * Math.exp(k * width))
    : all;
  const values = vols.strikes.map((strikes, row) => {
    const sums = centres.map((): number | null => null);
    strikes.forEach((strike, column) => {
      const value = (vega[row] as (number | null)[] | null)?.[column] ?? null;
      const place = isBucketed
        ? Math.round(Math.log(strike / all[0]) / width)
        : all.indexOf(strike);
      if (value !== null) sums[place] = (sums[place] ?? 0) + value;
    });
    return sums;
  });
  return {
    times: vols.times.map(tenorOf),
    strikes: centres.map((strike) =>
      isBucketed ? `≈${formatAmount(strike, 3)}` : formatAmount(strike, 6),
    ),
    values,
  };
}
