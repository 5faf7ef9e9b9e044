// The exposure of long and short notes on invented surfaces, beside nested simulation.
import { portfolioOf } from '../src-main/risk/portfolio.ts';
import { formatPercent } from '../src-shared/finance/digits.ts';
import { noteBook } from './book-cases.ts';
import { withScratchWorkbench } from './book-support.ts';
import { nestedExposure, worstGap } from './nested-exposure.ts';
import { runAndWait, secondsFor } from './workbench-timing.ts';

const TIMES = [0.25, 0.6];
const NESTING = { outer: 2048, inner: 2048, level: 0.95 };

export function run(variant = 0): Promise<void> {
  return withScratchWorkbench(async (workbench) => {
    const { market, trades } = noteBook(2, variant);
    const netted = trades.map((trade, t) => ({ ...trade, quantity: t % 2 === 0 ? 1 : -1 }));
    const id = await runAndWait(workbench, {
      market,
      trades: netted,
      methods: [{ method: 'mc', paths: 2 ** 16 }],
    });
    const seconds = await secondsFor(() => workbench.api.exposure({ id }));
    const report = await workbench.api.exposure({ id, times: TIMES, paths: NESTING.outer });
    const nested = await nestedExposure(
      portfolioOf(await workbench.api.show({ id }), {}),
      TIMES,
      NESTING,
    );
    console.log(
      `A long and a short note, with the usual times and paths: ${seconds.toFixed(1)} s. Nested on ${NESTING.outer} × ${NESTING.inner} paths.`,
    );
    for (const key of ['expected', 'expectedNegative', 'potential'] as const) {
      const pairs = TIMES.map(
        (_, k) => `${report[key][k].toFixed(4)} | ${nested[key][k].toFixed(4)}`,
      );
      console.log(
        `${key}: ${pairs.join(', ')}. Worst gap ${formatPercent(worstGap(report[key], nested[key]), 2)} of its peak`,
      );
    }
  });
}
