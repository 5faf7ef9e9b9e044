<script setup lang="ts">
import type { TotalsTable } from '../../src-shared/api/book-tables.ts';
import type { Entry } from '../../src-shared/finance/measures.ts';

/** Totals as buttons. The model is the one that is opened into its trades. */
defineProps<TotalsTable & { errorOf: (entry: Entry) => string }>();
const opened = defineModel<Entry>({ required: true });

const isOpened = ({ quantity, assets }: Entry): boolean =>
  quantity === opened.value.quantity && assets.join() === opened.value.assets.join();
</script>

<template>
  <div class="scroll" tabindex="0">
    <table class="data" :aria-label="table.title">
      <thead>
        <tr>
          <th scope="col">{{ table.headings[0] }}</th>
          <th v-for="({ group, label }, c) in table.columns" :key="c" scope="col" class="number">
            <div v-if="group">{{ group }}</div>
            <div :class="{ unit: group }">{{ label }}</div>
          </th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="({ headers, cells }, r) in table.rows" :key="r">
          <th scope="row">{{ headers[0] }}</th>
          <td v-for="({ text }, c) in cells" :key="c" class="number">
            <button
              v-if="entries[r][c]"
              :aria-pressed="isOpened(entries[r][c])"
              :title="errorOf(entries[r][c]) && `± ${errorOf(entries[r][c])}`"
              @click="opened = entries[r][c]"
            >
              {{ text }}
            </button>
            <span v-else class="muted">{{ text }}</span>
          </td>
        </tr>
      </tbody>
    </table>
  </div>
</template>

<style scoped>
.scroll {
  max-height: 300px;
}
thead {
  position: sticky;
  top: 0;
  background: var(--surface);
}
th {
  white-space: nowrap;
}
.unit {
  font-weight: 400;
}
button {
  margin-right: -5px;
  padding: 1px 5px;
  border: 0;
  border-radius: 4px;
  background: none;
  color: var(--accent);
  font: inherit;
  cursor: pointer;
}
button:hover,
button[aria-pressed='true'] {
  background: color-mix(in srgb, var(--accent) 16%, transparent);
}
</style>
