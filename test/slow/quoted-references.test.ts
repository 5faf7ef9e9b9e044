import { test } from 'vitest';
import {
  checkLevelSurface,
  checkQuantLib,
  describeLocalVol,
  QUANTLIB,
} from '../pricing/quoted-checks.ts';

describeLocalVol({ method: 'mc', sampler: 'sobol', paths: 2 ** 20 });

test('a Bermudan by lsm on a level surface has its flat price', () =>
  checkLevelSurface(
    { method: 'lsm', paths: 2 ** 18 },
    { type: 'basket', strike: 105, right: 'put', maturity: 1, exercise: { every: 0.25 } },
    'quadrature',
    1e-3,
  ));

// A fitted rule, on a finite number of dates, exercises a little worse than the best.
test.each(QUANTLIB)("paths have QuantLib's price with %s: %s, %o", (...row) =>
  row[2] === 'european'
    ? checkQuantLib({ method: 'mc', sampler: 'sobol' }, row)
    : checkQuantLib({ method: 'lsm', paths: 2 ** 16 }, row, 2e-3),
);
