import type { EChartsOption, LineSeriesOption, SeriesOption } from 'echarts';
import { BarChart } from 'echarts/charts';
import { use } from 'echarts/core';
import { timeName } from '../../../src-shared/finance/describe.ts';
import { underlying } from '../../../src-shared/finance/payoff.ts';
import type { Market } from '../../../src-shared/finance/market.ts';
import type { Note } from '../../../src-shared/finance/problem.ts';
import { performances } from '../../../src-shared/finance/unit-problem.ts';
import { palette } from '../../app/theme.ts';
import { chartOption, curve, type Point } from '../../charts/chart-option.ts';

use([BarChart]);

const inPercent = (fraction: number): number => Number((100 * fraction).toFixed(4));

/** A note's barriers by date, over bars for the chance of a call. Both are in percent. */
export function noteChart(market: Market, note: Note, callChances?: number[]): EChartsOption {
  const { accent, good, danger, muted, edge } = palette.value;
  const dates = note.observations.times.map((time) => timeName(market, time));
  const last = dates.length - 1;

  function level(
    name: string,
    color: string,
    at: (date: number) => number | null,
    isContinuous = false,
  ): LineSeriesOption[] {
    const points = dates.map((_, k): Point => [k, at(k) ? inPercent(at(k)!) : null]);
    if (points.every(([, y]) => y === null)) return [];
    const showSymbol = !isContinuous || last === 0;
    return [{ ...curve(name, points, !isContinuous), color, showSymbol, symbolSize: 5 }];
  }

  const { knockIn, knockInObserved } = note;
  const worst = underlying(note, performances(note, market.spots));
  const canCall = note.issuerCall ?? note.autocall.some((one) => one !== null);
  const series: SeriesOption[] = [
    ...level('Autocall', accent, (k) => note.autocall[k]),
    ...level('Coupon', good, () => note.couponBarrier),
    ...level(
      'Knock-in',
      danger,
      (k) => (knockInObserved !== 'maturity' || k === last ? knockIn : null),
      knockInObserved === 'daily',
    ),
    ...level('Today', muted, () => worst, true),
  ];
  if (callChances && canCall) {
    const data = callChances.map(inPercent);
    series.push({ type: 'bar', name: 'Call chance', data, color: edge, barMaxWidth: 16 });
  }
  return chartOption({ name: '', categories: dates }, { name: 'Percent' }, series);
}
