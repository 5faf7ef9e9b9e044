import { test } from 'vitest';
import { workFor } from '../../src-main/pricing/price.ts';
import { parseProblem } from '../../src-shared/experiment/experiment-schema.ts';
import { expectDigits, pinned } from '../golden/support.ts';

test.each(pinned('release-2-parts.json'))(
  "a paused run's finished $name member gives the result that it would have",
  ({ market, option, settings, measures, cases, part, priced }) => {
    const problem = parseProblem({ market, option });
    const work = workFor({
      problem,
      settings,
      measures,
      cases: cases?.map((it) => parseProblem(it)),
    });
    expectDigits(work.combine([part]), priced, 1e-12, 1);
  },
);
