<script setup lang="ts">
import { useElementSize, useResizeObserver } from '@vueuse/core';
import { NPagination } from 'naive-ui';
import { computed, ref, useTemplateRef } from 'vue';
import type { Table } from '../../src-shared/api/table.ts';
import { usePages } from '../controls/use-pages.ts';

const ROWS_A_PAGE = 200;

const { table } = defineProps<{
  table: Table;
  /** Scrolls within `--table-height`, as a table that is too wide always does. */
  boxed?: boolean;
}>();
const { page, pageCount, shown } = usePages(() => table.rows, ROWS_A_PAGE);

// The label columns stay in view as a wide table scrolls, each after those before it.
const headings = useTemplateRef<HTMLElement[]>('headings');
const lefts = ref<string[]>([]);
useResizeObserver(
  () => [...(headings.value ?? [])],
  () => {
    const widths = headings.value?.map((cell) => cell.getBoundingClientRect().width) ?? [];
    lefts.value = widths.map(
      (_, h) => `${widths.slice(0, h).reduce((sum, width) => sum + width, 0)}px`,
    );
  },
);

// The headings stick to whatever scrolls. Where the table fits, that is the page itself.
const { width: room } = useElementSize(useTemplateRef('frame'));
const { width: needed } = useElementSize(useTemplateRef('grid'));
const isWide = computed(() => needed.value > room.value + 1);

const groups = computed(() => {
  const runs: { label: string; span: number }[] = [];
  for (const { group = '' } of table.columns) {
    const last = runs.at(-1);
    if (last?.label === group) last.span++;
    else runs.push({ label: group, span: 1 });
  }
  return runs.some(({ label }) => label) ? runs : [];
});

/** A computed row and the published one beneath it have no rule between them. */
const levels = computed(() => table.headings.filter((heading) => heading !== 'Source').length);

/** `repeats` counts the leading headers that are the same as in the row above. */
const rows = computed(() =>
  shown.value.map((row, i) => {
    const fresh = row.headers.findIndex((text, h) => text !== shown.value[i - 1]?.headers[h]);
    return { ...row, repeats: fresh < 0 ? row.headers.length : fresh };
  }),
);
</script>

<template>
  <div ref="frame" :class="{ scroll: boxed || isWide }" :tabindex="boxed || isWide ? 0 : undefined">
    <table ref="grid" :aria-label="table.title" :class="{ dense: table.columns.length > 8 }">
      <thead>
        <tr v-if="groups.length > 0">
          <td :colspan="table.headings.length" class="label" style="left: 0" />
          <th
            v-for="(group, g) in groups"
            :key="g"
            :colspan="group.span"
            scope="colgroup"
            :class="{ group: group.label && group.span > 1, lone: group.span === 1 }"
          >
            {{ group.label }}
          </th>
        </tr>
        <tr>
          <th
            v-for="(heading, h) in table.headings"
            :key="h"
            ref="headings"
            scope="col"
            class="label"
            :style="{ left: lefts[h] }"
          >
            {{ heading }}
          </th>
          <th
            v-for="(column, c) in table.columns"
            :key="c"
            scope="col"
            :class="{ published: column.published }"
            :style="{ width: `${100 / table.columns.length}%` }"
          >
            {{ column.label }}
          </th>
        </tr>
      </thead>
      <tbody>
        <tr
          v-for="(row, r) in rows"
          :key="r"
          :class="{
            ruled: row.repeats < Math.max(1, levels - 1),
            first: row.repeats === 0 && levels > 2,
          }"
        >
          <th
            v-for="(text, h) in row.headers"
            :key="h"
            scope="row"
            class="label"
            :class="{ repeat: h < row.repeats }"
            :style="{ left: lefts[h] }"
          >
            {{ text }}
          </th>
          <td
            v-for="(cell, c) in row.cells"
            :key="c"
            :class="[
              cell.kind,
              { published: cell.published, noted: cell.note, long: cell.text.length > 12 },
            ]"
            :title="cell.note ?? cell.value?.toString()"
          >
            <strong v-if="cell.best">{{ cell.text }}</strong>
            <template v-else>{{ cell.text }}</template>
          </td>
        </tr>
      </tbody>
    </table>
  </div>
  <NPagination v-if="pageCount > 1" v-model:page="page" :page-count size="small" />
  <ul v-if="table.notes.length > 0" class="muted small notes scroll">
    <li v-for="(note, n) in table.notes" :key="n">{{ note }}</li>
  </ul>
</template>

<style scoped>
div.scroll {
  max-height: var(--table-height, calc(100vh - 190px));
}
.notes {
  max-height: 180px;
}
table {
  min-width: 100%;
  border-spacing: 0;
  font-size: 12.5px;
  line-height: 18px;
}
thead {
  position: sticky;
  /* The page's padding. */
  top: -10px;
  z-index: 1;
}
.scroll thead {
  top: 0;
}
thead tr {
  background: var(--raised);
}
tbody tr {
  background: var(--surface);
}
th,
td {
  padding: 1px 10px;
  text-align: right;
}
.dense :is(th, td) {
  padding-inline: 5px;
}
.dense {
  font-size: 12px;
}
thead th {
  padding-block: 4px;
  font-size: 12px;
  font-weight: 600;
  vertical-align: bottom;
}
thead tr:last-child th,
tbody tr:last-child > * {
  border-bottom: 1px solid var(--edge);
}
.group {
  border-bottom: 1px solid var(--line);
  border-left: 1px solid var(--line);
  text-align: center;
}
thead .lone {
  padding-bottom: 0;
}
.label {
  position: sticky;
  background: inherit;
  width: 1px;
  text-align: left;
  white-space: nowrap;
}
.label:not(:has(+ .label)) {
  border-right: 1px solid var(--line);
}
tbody th {
  font-weight: 400;
}
tbody tr:hover {
  background: var(--accent-wash);
}
.repeat {
  color: transparent;
}
.ruled:not(:first-child) > :not(.repeat) {
  border-top: 1px solid var(--line);
}
.first:not(:first-child) > :not(.repeat) {
  border-top-color: var(--edge);
}
td {
  font-variant-numeric: tabular-nums;
  white-space: nowrap;
}
td.text.long {
  white-space: normal;
}
strong {
  color: var(--text);
  font-weight: 700;
}
.stderr,
.seconds {
  color: var(--muted);
}
.noted {
  color: var(--warning);
  text-decoration: underline dotted;
  cursor: help;
}
.published {
  background: color-mix(in srgb, var(--warning) 7%, transparent);
  font-style: italic;
}
</style>
