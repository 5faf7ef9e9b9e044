import { computed, type Ref } from 'vue';
import type { Fact } from '../../src-shared/api/table.ts';
import { bestValues, priceError } from '../../src-shared/finance/best-price.ts';
import { formatValue, shownError } from '../../src-shared/finance/digits.ts';
import { modelKindOf } from '../../src-shared/finance/market.ts';
import type { Problem } from '../../src-shared/finance/problem.ts';
import { api } from '../host/api.ts';
import { useRequest } from '../host/use-request.ts';

/** Under local vol: a quick price with no skew, which shows what the skew is worth. */
export function useWithoutSkew(problem: () => Problem): Ref<Fact[]> {
  const { data: live, loading } = useRequest(
    () => {
      const { market, option } = problem();
      const applies = modelKindOf(market) === 'local-vol' && !option.standing?.ended;
      return applies ? { market: { ...market, model: 'black-scholes' }, option } : undefined;
    },
    (flat) => api.livePrice({ ...flat, effort: 'instant' }),
  );
  return computed(() => {
    if (!live.value || loading.value) return [];
    const { price } = bestValues(live.value.valuation);
    const size = priceError(live.value.valuation)?.size;
    const error = shownError(price, size);
    return [
      {
        name: 'With flat at-the-money vols',
        text: formatValue(price, size),
        detail: error && `± ${error}`,
      },
    ];
  });
}
