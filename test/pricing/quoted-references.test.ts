import { test } from 'vitest';
import * as checks from './quoted-checks.ts';

const put = { type: 'basket', strike: 105, right: 'put', maturity: 1 };
checks.describeLocalVol({ method: 'fdm' });

test('an American put on a level surface has its flat price', () =>
  checks.checkLevelSurface(
    { method: 'fdm', spaceSteps: 200 },
    { ...put, exercise: 'american' },
    'quadrature',
  ));

test.each(checks.QUANTLIB)("fdm has QuantLib's price with %s: %s, %o", (...row) =>
  checks.checkQuantLib(row[2] === 'european' ? 'fdm' : { method: 'fdm', spaceSteps: 300 }, row),
);
