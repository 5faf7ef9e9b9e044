import type { FlatProblem, Option } from '../../../../src-shared/finance/problem.ts';
import type { Ranges } from '../../../../src-shared/finance/scenario-ranges.ts';

interface Size {
  epochs: number;
  batch?: number;
  soapRate?: number;
  hidden: number[];
}

function rainbowSize(assets: number): Size {
  if (assets === 2) return { epochs: 12_000, hidden: [32, 32, 32, 32] };
  // Past five assets a point costs far more, and the pairs are no longer inputs.
  const epochs = assets === 4 || assets === 5 ? 30_000 : 12_000;
  return { epochs, batch: 512, soapRate: 1.5e-2, hidden: [64, 32, 32] };
}

/** A hedge leaves little of the first order, so the network has more to learn than in a basket. */
function spreadSize(assets: number): Size {
  if (assets === 2) return { epochs: 16_000, hidden: [32, 32, 32, 32] };
  return { epochs: assets <= 4 ? 28_000 : 14_000, hidden: [40, 36, 36, 36] };
}

/** A family's default training. */
export function familySize({ market, option }: FlatProblem<Option>, ranges: Ranges): Size {
  const n = market.spots.length;
  const oneFactor = { epochs: 5_000, hidden: [20, 20, 20] };
  if (n === 1) return oneFactor;
  switch (option.type) {
    case 'geometric':
      return oneFactor;
    case 'best-of':
    case 'worst-of':
      return rainbowSize(n);
    case 'exchange':
      return { epochs: 8_000, hidden: [24, 24, 24] };
    case 'basket': {
      const { weights } = option;
      if (weights.some((it) => it > 0) && weights.some((it) => it < 0)) return spreadSize(n);
      // What the smoothing leaves out grows as the cube of the deviation.
      const deviation = Math.max(...market.vols) * (1 + ranges.vol) * Math.sqrt(option.maturity);
      const epochs = deviation < 0.55 ? 5_000 : deviation < 0.9 ? 10_000 : 20_000;
      return { epochs, hidden: [32, 32, 32, 32] };
    }
  }
}
