<script setup lang="ts">
import { computed } from 'vue';
import type { Table } from '../../src-shared/api/table.ts';

/** A ladder's numbers, each on a tint of its size. */
const { table } = defineProps<{ table: Table }>();

const STRONGEST_PERCENT = 42;

const reach = computed(
  () =>
    Math.max(
      ...table.rows.flatMap(({ cells }) => cells.map(({ value }) => Math.abs(value ?? 0))),
    ) || 1,
);

function tint(value: number): string {
  const percent = Math.round((STRONGEST_PERCENT * Math.abs(value)) / reach.value);
  return `color-mix(in srgb, var(${value < 0 ? '--danger' : '--accent'}) ${percent}%, transparent)`;
}
</script>

<template>
  <div class="scroll" tabindex="0">
    <table class="data" aria-label="Ladder">
      <thead>
        <tr>
          <th rowspan="2" scope="col" class="corner">{{ table.headings[0] }}</th>
          <th :colspan="table.columns.length" scope="colgroup" class="group">
            {{ table.columns[0].group }}
          </th>
        </tr>
        <tr>
          <th v-for="({ label }, c) in table.columns" :key="c" scope="col" class="number">
            {{ label }}
          </th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="({ headers, cells }, r) in table.rows" :key="r">
          <th scope="row">{{ headers[0] }}</th>
          <td
            v-for="({ value, text }, c) in cells"
            :key="c"
            class="number"
            :style="{ background: tint(value ?? 0) }"
          >
            {{ text }}
          </td>
        </tr>
      </tbody>
    </table>
  </div>
</template>

<style scoped>
table.data {
  table-layout: fixed;
  min-width: 720px;
}
table.data :is(th, td) {
  padding: 5px 6px;
}
table.data .group {
  text-align: center;
}
.corner {
  width: 130px;
}
</style>
