// What a result says beside its Greeks, when its contract has dates.
import type { Cell } from '../../src-shared/api/table.ts';
import { priceError } from '../../src-shared/finance/best-price.ts';
import { timeName } from '../../src-shared/finance/words.ts';
import type { Problem } from '../../src-shared/finance/problem.ts';
import { isNote } from '../../src-shared/finance/products.ts';
import { intervalOf, type NoteOutlook, type Valuation } from '../../src-shared/finance/results.ts';
import { percentCell, stderrCell, valueCell } from './cells.ts';

/** One more line of a table, and how to read its cell from a result. */
export interface ContractLine {
  quantity: string;
  measure: string;
  cellOf(valuation: Valuation, digits?: number): Cell | undefined;
}

export const RISK_NEUTRAL = 'risk-neutral';

function boundLines(side: 'lower' | 'upper', withStderr: boolean): ContractLine[] {
  const bound: ContractLine = {
    quantity: 'Price',
    measure: `${side} bound`,
    cellOf: ({ bounds }, digits) =>
      bounds?.[side] == null ? undefined : valueCell(bounds[side], bounds[`${side}Stderr`], digits),
  };
  const stderr: ContractLine = {
    quantity: 'Price',
    measure: `${side} stderr`,
    cellOf({ bounds }) {
      const size = bounds?.[`${side}Stderr`];
      return size == null ? undefined : stderrCell(size);
    },
  };
  return withStderr ? [bound, stderr] : [bound];
}

function intervalLine(end: 'from' | 'to'): ContractLine {
  return {
    quantity: 'Price',
    measure: `95% interval ${end}`,
    cellOf({ bounds }, digits) {
      const value = bounds && intervalOf(bounds)[end];
      const error = end === 'from' ? bounds?.lowerStderr : bounds?.upperStderr;
      return value == null ? undefined : valueCell(value, error, digits);
    },
  };
}

export function earlyExerciseLines(withStderr: boolean): ContractLine[] {
  return [
    ...boundLines('lower', withStderr),
    ...boundLines('upper', withStderr),
    intervalLine('from'),
    intervalLine('to'),
    {
      quantity: 'Early-exercise premium',
      measure: 'value',
      cellOf: (valuation, digits) =>
        valuation.earlyExercisePremium === undefined
          ? undefined
          : valueCell(valuation.earlyExercisePremium, priceError(valuation)?.size, digits),
    },
  ];
}

export const chanceCell = (chance: number): Cell => percentCell(chance, 1);

export function chanceOfCall({ callProbability }: NoteOutlook): number {
  return callProbability.reduce((sum, chance) => sum + chance, 0);
}

/** `byDate` adds the chance of a call on each date. */
export function outlookLines({ market, option }: Problem, byDate: boolean): ContractLine[] {
  if (!isNote(option)) return [];
  const line = (
    quantity: string,
    measure: string,
    cell: (outlook: NoteOutlook) => Cell | undefined,
  ): ContractLine => ({ quantity, measure, cellOf: ({ outlook }) => outlook && cell(outlook) });
  const dates = (byDate ? option.observations.times : []).map((time, k) =>
    line(`Chance of call ${k + 1} (${timeName(market, time)})`, RISK_NEUTRAL, (outlook) =>
      k in outlook.callProbability ? chanceCell(outlook.callProbability[k]) : undefined,
    ),
  );
  return [
    ...dates,
    line('Chance of a call', RISK_NEUTRAL, (outlook) => chanceCell(chanceOfCall(outlook))),
    line('Chance of a loss', RISK_NEUTRAL, (outlook) => chanceCell(outlook.lossProbability)),
    line('Expected life, years', RISK_NEUTRAL, (outlook) =>
      valueCell(outlook.expectedLife, null, 3),
    ),
    line('Par coupon', 'a period', ({ parCoupon }) =>
      parCoupon === null ? undefined : percentCell(parCoupon, 2),
    ),
  ];
}
