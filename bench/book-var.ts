// The historical VaR of 20 notes over 250 invented days, beside the tail's scenarios priced one by one.
import { range } from '../src-main/math/vectors.ts';
import { formatPercent } from '../src-shared/finance/digits.ts';
import { tailOf } from '../src-shared/finance/value-at-risk.ts';
import { noteBook, priceHistory } from './book-cases.ts';
import { withScratchWorkbench } from './book-support.ts';
import { runAndWait, secondsFor } from './workbench-timing.ts';

const [NOTES, DAYS, LEVEL] = [20, 250, 0.99];
/** The tail holds two and a half. */
const REPRICED = 4;
const METHODS = [{ method: 'mc', paths: 2 ** 19 }];

export function run(variant = 0): Promise<void> {
  return withScratchWorkbench(async (workbench) => {
    const { api } = workbench;
    const book = noteBook(NOTES, variant);
    const { levels, csv } = priceHistory(DAYS, variant);
    const totalOn = async (
      market: object,
    ): Promise<{ id: number; price: number; stderr: number }> => {
      const id = await runAndWait(workbench, { ...book, market, methods: METHODS });
      const [{ price, stderr }] = (await api.show({ id })).totals!;
      return { id, price: price!, stderr: stderr.price };
    };
    const today = await totalOn(book.market);
    const files = [{ name: 'prices.csv', base64: Buffer.from(csv).toString('base64') }];
    const asking = api.valueAtRisk({ id: today.id, history: { files }, level: LEVEL });
    const seconds = await secondsFor(() => asking);
    const report = await asking;

    const repriced = [...report.pnl];
    for (const day of range(DAYS)
      .sort((a, b) => report.pnl[a] - report.pnl[b])
      .slice(0, REPRICED)) {
      const spots = book.market.spots!.map(
        (spot, i) => (spot * levels[day + 1][i]) / levels[day][i],
      );
      const quotedAt = { spots: book.market.spots, yearsAgo: 0 };
      repriced[day] = (await totalOn({ ...book.market, spots, quotedAt })).price - today.price;
    }
    const full = tailOf(repriced, LEVEL).lossesOf(repriced);
    console.log(`${NOTES} notes in ${DAYS} scenarios: ${seconds.toFixed(1)} s`);
    for (const key of ['var', 'expectedShortfall'] as const) {
      const share = (amount: number): string => formatPercent(amount / full[key], 2);
      console.log(
        `${key} ${report[key].toFixed(5)} ± ${share(report.pathStderr[key])}, repriced ${full[key].toFixed(5)} ± ${share(Math.SQRT2 * today.stderr)}: off by ${share(report[key] - full[key])}`,
      );
    }
  });
}
