// Invented books and price histories, for benchmarks and tests.
import { Random } from '../src-main/math/random.ts';
import { range } from '../src-main/math/vectors.ts';
import type { TradeFields } from '../src-shared/experiment/book.ts';
import type { MarketFields } from '../src-shared/experiment/experiment.ts';
import { isoDate } from '../src-shared/input/dates.ts';
import { skewedMarket } from './quoted-markets.ts';

const ASSETS = 10;
const NAMES = range(ASSETS).map((i) => String.fromCharCode(65 + i));

/** Running notes, each on three of ten surfaces. About a third of them are short. */
export function noteBook(
  count: number,
  variant = 0,
): { market: MarketFields; trades: TradeFields[] } {
  const random = new Random(variant, 0);
  const pick = <Item>(items: Item[]): Item => items[Math.floor(random.uniform() * items.length)];
  const trades = range(count).map((k): TradeFields => {
    const assets = new Set<string>();
    while (assets.size < 3) assets.add(pick(NAMES));
    return {
      label: `N-${k + 1}`,
      assets: [...assets],
      quantity: pick([-2, -1, 1, 1, 2, 3]),
      option: {
        type: 'autocallable',
        fixings: range(3).map(() => 90 + 30 * random.uniform()),
        maturity: pick([1, 1.5, 2, 3]) - pick([0, 0.05, 0.1, 0.2]),
        observations: { every: 0.25 },
        coupon: pick([0.02, 0.025, 0.03]),
        couponBarrier: pick([0.7, 0.8]),
        memory: pick([true, false]),
        autocall: 1,
        knockIn: pick([0.6, 0.7]),
        knockInObserved: pick(['maturity', 'observations'] as const),
      },
    };
  });
  return { market: { ...skewedMarket(ASSETS, variant), names: NAMES }, trades };
}

/** Daily returns of about 1.3% with a correlation of a half, as [day][asset] levels and as a CSV file. */
export function priceHistory(returns: number, variant = 0): { levels: number[][]; csv: string } {
  const random = new Random(variant, 1);
  const levels = [NAMES.map(() => 100)];
  for (let day = 0; day < returns; day++) {
    const common = random.normal();
    levels.push(levels[day].map((level) => level * Math.exp(0.009 * (common + random.normal()))));
  }
  const rows = levels.map((row, day) => [isoDate(20_000 + day), ...row].join());
  return { levels, csv: [['Date', ...NAMES].join(), ...rows].join('\n') };
}
