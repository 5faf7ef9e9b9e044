import { useLocalStorage } from '@vueuse/core';
import { computed, ref, type Ref } from 'vue';
import type { Comparison, TableOptions } from '../../src-shared/api/table.ts';
import { api } from '../host/api.ts';
import { useChanges } from '../host/use-changes.ts';
import { useRequest, type Request } from '../host/use-request.ts';

export type TableView = Required<Pick<TableOptions, 'show' | 'across' | 'stderr' | 'timings'>> &
  TableOptions;

export const SAVED_FORMATS = ['html', 'csv', 'xlsx', 'tex', 'md', 'json'] as const;

const DEFAULT_VIEW: TableView = { show: 'both', across: 'auto', stderr: true, timings: true };

type OwnChoices = Pick<TableView, 'reference' | 'quantities' | 'across'>;

export interface LiveComparison extends Request<Comparison> {
  view: Ref<TableView>;
}

/** The comparison of some experiments, kept up to date as results arrive and as its view changes. */
export function useComparison(ids: number[]): LiveComparison {
  // What to show is a habit, and is remembered. The other choices belong to these experiments.
  const habits = useLocalStorage<Omit<TableView, keyof OwnChoices>>('table-habits', DEFAULT_VIEW, {
    mergeDefaults: true,
  });
  const own = ref<OwnChoices>({ across: 'auto' });
  const view = computed({
    get: (): TableView => ({ ...habits.value, ...own.value }),
    set({ reference, quantities, across, ...rest }) {
      own.value = { reference, quantities, across };
      habits.value = rest;
    },
  });
  const request = useRequest(
    () => view.value,
    (options) => api.compare({ ids, options }),
  );
  useChanges(request.refresh, (id) => ids.includes(id));
  return { ...request, view };
}
