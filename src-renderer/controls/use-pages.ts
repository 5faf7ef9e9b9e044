import { computed, ref, watch, type ComputedRef, type Ref } from 'vue';

export interface Pages<Item> {
  /** Counted from 1. */
  page: Ref<number>;
  pageCount: ComputedRef<number>;
  /** The index of the first item on the page. */
  first: ComputedRef<number>;
  shown: ComputedRef<Item[]>;
}

/** A long list a page at a time, so that drawing it costs the same at any length. */
export function usePages<Item>(items: () => Item[], size: number): Pages<Item> {
  const page = ref(1);
  const pageCount = computed(() => Math.max(1, Math.ceil(items().length / size)));
  watch(pageCount, (count) => (page.value = Math.min(page.value, count)));
  const first = computed(() => (page.value - 1) * size);
  const shown = computed(() => items().slice(first.value, first.value + size));
  return { page, pageCount, first, shown };
}
