import { counted } from '../../src-shared/api/wording.ts';
import type { DividendFields, VolFields } from '../../src-shared/experiment/experiment.ts';
import { formatPercent } from '../../src-shared/finance/digits.ts';

/** A curve has the fields of dividends. */
export type Quoted = VolFields | DividendFields;
export type Part = 'vols' | 'dividends' | 'curve';

/** A few words, for a cell or a chip. */
export function summaryOf(value: Quoted): string {
  if (typeof value === 'number') return formatPercent(value);
  const count = value.times?.length ?? 0;
  if ('vols' in value) {
    const strikes = value.strikes ?? value.moneyness;
    if (!strikes) return `Term vols, ${count}`;
    if (typeof strikes[0] === 'number') return `Surface, ${count} × ${strikes.length}`;
    return `Surface, ${counted(value.vols.flat().filter(Boolean).length, 'quote')}`;
  }
  if (value.cash?.length) return counted(value.cash.length, 'cash dividend');
  if (!value.times) return summaryOf(value.yield ?? 0);
  return value.forwards ? counted(count, 'forward') : `Curve, ${counted(count, 'point')}`;
}
