import { expect } from 'vitest';
import { INDEX_CHAIN, inventedChain } from '../../bench/invented-chain.ts';
import { readCurveFile } from '../../src-main/quotes/curve.ts';
import { readSurfaceFile } from '../../src-main/quotes/surface.ts';
import { InputError } from '../../src-shared/input/input-error.ts';

export const DATE = '2027-01-04';
export const PLAN = {
  ...INDEX_CHAIN,
  spot: 2480,
  rate: 0.035,
  payout: 0.015,
  days: [74, 347],
  strikes: 16,
  stale: 0,
  spread: 0.002,
};
export const ROWS = inventedChain(PLAN);
/** Each call with its put. */
export const PAIRS = ROWS.flatMap((call, k) => (k % 2 === 0 ? [[call, ROWS[k + 1]]] : []));

export const fileOf = (lines, name = 'quotes.csv') => ({
  name,
  bytes: Buffer.from(
    [lines]
      .flat()
      .map((line) => [line].flat().join())
      .join('\n'),
  ),
});
export const surfaceOf = (lines, options?, name?) => readSurfaceFile(fileOf(lines, name), options);
export const curveOf = (lines, options?) => readCurveFile(fileOf(lines), options);

export async function refusal(answer) {
  const error = await answer.catch((error) => error);
  expect(error).toBeInstanceOf(InputError);
  return error.message;
}
