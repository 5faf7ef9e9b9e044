<script setup lang="ts">
import { X } from '@lucide/vue';
import { NPagination } from 'naive-ui';
import { computed, nextTick, useTemplateRef, watch } from 'vue';
import { pastedBlock, type GridColumn, type GridRow } from './grid.ts';
import HelpTip from './HelpTip.vue';
import IconButton from './IconButton.vue';
import NumberBox from './NumberBox.vue';
import OpenableBox from './OpenableBox.vue';
import { usePages } from './use-pages.ts';

/** Text cells that behave like a small spreadsheet. Their errors are listed beneath. */
const { rows } = defineProps<{
  label: string;
  columns: GridColumn[];
  rows: GridRow[];
  /** What a row is, when rows can be removed. */
  removable?: string;
}>();
const emit = defineEmits<{
  edit: [row: number, column: number, text: string];
  paste: [row: number, column: number, block: string[][]];
  open: [row: number, column: number];
  remove: [row: number];
}>();

const ROW_STEPS: Partial<Record<string, number>> = { ArrowUp: -1, ArrowDown: 1, Enter: 1 };
const ROWS_A_PAGE = 12;

const body = useTemplateRef('body');
const { page, pageCount, first, shown } = usePages(() => rows, ROWS_A_PAGE);
const faulty = computed(() => rows.flatMap(({ cells }) => cells.filter(({ error }) => error)));

function turnTo(row: number): void {
  page.value = Math.floor(row / ROWS_A_PAGE) + 1;
}

// A row just added comes into view.
watch(
  () => rows.length,
  (count, before) => {
    if (count === before + 1) turnTo(before);
  },
);

function onPaste(event: ClipboardEvent, row: number, column: number): void {
  const block = pastedBlock(event);
  if (!block) return;
  event.preventDefault();
  emit('paste', row, column, block);
}

/** ← and → move the caret through the text first, and leave the cell from its end or when all is selected. */
function columnStep(
  key: string,
  { selectionStart, selectionEnd, value }: HTMLInputElement,
): number {
  if (key === 'ArrowLeft' && selectionStart === 0 && [0, value.length].includes(selectionEnd ?? 0))
    return -1;
  if (
    key === 'ArrowRight' &&
    selectionEnd === value.length &&
    [0, value.length].includes(selectionStart ?? 0)
  )
    return 1;
  return 0;
}

async function onKey(event: KeyboardEvent, fromRow: number, fromColumn: number): Promise<void> {
  const input = event.target as HTMLInputElement;
  const row = fromRow + (ROW_STEPS[event.key] ?? 0);
  const column = fromColumn + columnStep(event.key, input);
  const stays = row === fromRow && column === fromColumn;
  if (stays || event.isComposing || !rows[row]?.cells[column]) return;
  event.preventDefault();
  input.blur();
  turnTo(row);
  await nextTick();
  const next = body.value?.rows[row - first.value]?.querySelectorAll('input')[column];
  next?.focus();
  next?.select();
}
</script>

<template>
  <div class="scroll">
    <table :aria-label="label">
      <thead>
        <tr>
          <td class="edge" />
          <th v-for="(column, c) in columns" :key="c" scope="col" :class="{ words: column.words }">
            <slot name="heading" :column="c" />
            {{ column.label }} <HelpTip v-if="column.help" :text="column.help" />
          </th>
          <td v-if="removable" class="edge" />
        </tr>
      </thead>
      <tbody ref="body">
        <tr v-for="(row, r) in shown" :key="first + r">
          <th scope="row" class="edge">{{ row.heading }}</th>
          <td v-for="(cell, c) in row.cells" :key="c" class="cell">
            <component
              :is="cell.opens ? OpenableBox : NumberBox"
              v-bind="
                cell.opens && {
                  opens: cell.opens,
                  iconAt: 'left',
                  onOpen: () => emit('open', first + r, c),
                }
              "
              :model-value="cell.text"
              :kind="columns[c].kind"
              :class="{ words: columns[c].words }"
              :placeholder="cell.placeholder"
              :aria-label="cell.label"
              :aria-invalid="Boolean(cell.error)"
              :aria-description="cell.error"
              @update:model-value="(text: string) => emit('edit', first + r, c, text)"
              @paste="onPaste($event, first + r, c)"
              @keydown.exact="onKey($event, first + r, c)"
            />
          </td>
          <td v-if="removable" class="edge">
            <IconButton
              :icon="X"
              :label="`Remove ${removable} ${row.heading}`"
              @click="emit('remove', first + r)"
            />
          </td>
        </tr>
      </tbody>
    </table>
  </div>
  <NPagination v-if="pageCount > 1" v-model:page="page" :page-count size="small" />
  <p v-for="cell in faulty" :key="cell.label" class="danger small" role="alert">
    {{ cell.label }}: {{ cell.error }}
  </p>
</template>

<style scoped>
table {
  width: 100%;
  border-collapse: collapse;
}
th {
  padding: 0 7px 2px;
  color: var(--muted);
  font-size: 12px;
  font-weight: 400;
  text-align: right;
  white-space: nowrap;
}
tbody th {
  position: sticky;
  left: 0;
  background: var(--surface);
}
th :deep(svg) {
  vertical-align: -1px;
}
.edge {
  width: 1px;
  padding-left: 0;
}
.cell {
  min-width: 64px;
  padding: 0;
  border: 1px solid var(--edge);
}
.cell :deep(input) {
  display: block;
  width: 100%;
  height: 25px;
  padding: 0 7px;
  border: 0;
  background: none;
  color: inherit;
  font: inherit;
  font-variant-numeric: tabular-nums;
  text-align: right;
  text-overflow: ellipsis;
}
.cell :deep(input::placeholder) {
  color: var(--muted);
  opacity: 0.7;
}
.cell :deep(input[aria-invalid='true']) {
  outline: 2px solid var(--danger);
  outline-offset: -1px;
}
.words,
.cell :deep(input.words) {
  font-variant-numeric: normal;
  text-align: left;
}
</style>
