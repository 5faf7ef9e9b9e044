<script setup lang="ts">
import { Copy, Pencil, Trash } from '@lucide/vue';
import {
  NDataTable,
  type DataTableBaseColumn,
  type DataTableColumns,
  type DataTableSortState,
} from 'naive-ui';
import { computed, h, shallowRef, type VNode } from 'vue';
import type { HistoryQuery, HistoryRow } from '../../src-shared/api/api.ts';
import { formatError, formatValue } from '../../src-shared/finance/digits.ts';
import { marketDifferences } from '../../src-shared/api/history-rows.ts';
import { duration } from '../../src-shared/api/wording.ts';
import IconButton from '../controls/IconButton.vue';
import StatusTag from '../controls/StatusTag.vue';
import { cloneExperiment, removeExperiments } from './actions.ts';
import AnnotateDialog from './AnnotateDialog.vue';
import { useHistory } from './history-store.ts';
import NameCell from './NameCell.vue';

type Sort = NonNullable<HistoryQuery['sort']>;

const { rows } = defineProps<{ rows: HistoryRow[] }>();

const history = useHistory();
const editing = shallowRef<HistoryRow>();

function sortable(key: Sort, title: string): DataTableBaseColumn<HistoryRow> {
  const { sort, descending } = history.order;
  // The whole heading takes the click. The button lets the keyboard give one.
  const button = (): VNode => h('button', { class: 'sort' }, title);
  return {
    key,
    title: button,
    sorter: true,
    sortOrder: sort === key && (descending ? 'descend' : 'ascend'),
  };
}

function sortBy({ columnKey }: DataTableSortState): void {
  const sort = columnKey as Sort;
  const startsHigh = sort === 'id' || sort === 'seconds';
  history.order = {
    sort,
    descending: history.order.sort === sort ? !history.order.descending : startsHigh,
  };
}

const NUMBER = { align: 'right', className: 'number' } as const;

function twoLines(text: string): VNode {
  return h('p', { class: 'two-lines', title: text }, text);
}

const differences = computed(() => marketDifferences(rows));

/** Under the terms stands what sets the market apart from its twins', or else the market. */
function termsCell({ id, terms, cases, market }: HistoryRow): VNode[] {
  const text = terms + (cases > 1 ? ` (first of ${cases} cases)` : '');
  const shown = differences.value.get(id) || market;
  return [
    h('p', { class: 'clipped', title: text }, text),
    h('p', { class: 'two-lines muted small', title: market }, shown),
  ];
}

function errorText({ price, priceError, priceMethod }: HistoryRow): string {
  if (price === null) return '';
  if (priceMethod === 'exact' && !((priceError ?? 0) > 1e-10 * Math.abs(price))) return 'exact';
  return priceError === null ? 'not stated' : formatError(priceError);
}

const columns = computed((): DataTableColumns<HistoryRow> => [
  { type: 'selection', width: 34 },
  { ...sortable('id', '#'), width: 54, ...NUMBER },
  { ...sortable('name', 'Name'), render: (experiment) => h(NameCell, { experiment }) },
  {
    ...sortable('underlyings', 'Assets'),
    width: 100,
    render: ({ underlyings }) => twoLines(underlyings),
  },
  {
    ...sortable('terms', 'Terms and market'),
    render: termsCell,
  },
  {
    ...sortable('price', 'Price'),
    width: 100,
    ...NUMBER,
    render: ({ price, priceError, priceMethod }) =>
      price === null
        ? ''
        : [
            h('p', formatValue(price, priceError)),
            h('p', { class: 'muted small' }, priceMethod ?? ''),
          ],
  },
  { ...sortable('error', 'Error'), width: 84, ...NUMBER, render: errorText },
  {
    ...sortable('seconds', 'Time'),
    width: 76,
    ...NUMBER,
    render: ({ seconds }) => duration(seconds),
  },
  {
    ...sortable('status', 'Status'),
    width: 98,
    render: ({ status, finishedCount, taskCount }) => [
      h(StatusTag, { status }),
      finishedCount < taskCount &&
        h('p', { class: 'muted small' }, `${finishedCount} of ${taskCount}`),
    ],
  },
  {
    key: 'actions',
    width: 84,
    render: (row) =>
      h('div', { style: 'display: flex' }, [
        h(IconButton, {
          icon: Pencil,
          label: 'Rename, tag or add notes',
          onClick: () => (editing.value = row),
        }),
        h(IconButton, { icon: Copy, label: 'Clone', onClick: () => cloneExperiment(row.id) }),
        h(IconButton, { icon: Trash, label: 'Delete', onClick: () => removeExperiments([row.id]) }),
      ]),
  },
]);
</script>

<template>
  <NDataTable
    v-model:checked-row-keys="history.selected"
    size="small"
    remote
    flex-height
    :columns
    :data="rows"
    :row-key="(row: HistoryRow) => row.id"
    class="table"
    @update:sorter="sortBy"
  />
  <AnnotateDialog v-if="editing" :experiment="editing" @close="editing = undefined" />
</template>

<style scoped>
.table {
  flex: 1;
  background: var(--surface);
}
.table :deep(.two-lines) {
  display: -webkit-box;
  overflow: hidden;
  -webkit-box-orient: vertical;
  -webkit-line-clamp: 2;
}
.table :deep(.sort) {
  padding: 0;
  border: 0;
  background: none;
  color: inherit;
  font: inherit;
  cursor: inherit;
}
.table :deep(td) {
  line-height: 1.35;
}
</style>
