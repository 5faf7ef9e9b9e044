import { defineStore } from 'pinia';
import { computed, reactive, ref, watch } from 'vue';
import type { HistoryQuery } from '../../src-shared/api/api.ts';

export const PAGE_SIZE = 50;

/** The history's filters and selection, which outlast a visit to an experiment. */
export const useHistory = defineStore('history', () => {
  const filters = reactive<
    Pick<HistoryQuery, 'status' | 'tag' | 'optionType'> & { search: string }
  >({ search: '' });
  const order = ref<Pick<HistoryQuery, 'sort' | 'descending'>>({ sort: 'id', descending: true });
  const page = ref(1);
  const selected = ref<number[]>([]);

  watch([filters, order], () => (page.value = 1));
  const isFiltered = computed(() => Object.values(filters).some(Boolean));
  const query = computed((): HistoryQuery => ({
    ...filters,
    ...order.value,
    offset: (page.value - 1) * PAGE_SIZE,
    limit: PAGE_SIZE,
  }));

  function clearFilters(): void {
    Object.assign(filters, {
      search: '',
      status: undefined,
      tag: undefined,
      optionType: undefined,
    });
  }

  function unselect(ids: number[]): void {
    selected.value = selected.value.filter((id) => !ids.includes(id));
  }

  return { filters, order, page, selected, isFiltered, query, clearFilters, unselect };
});
