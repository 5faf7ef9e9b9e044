<script setup lang="ts">
import { assetName } from '../app/format.ts';

/** A read-only matrix with a row and a column for each asset. */
defineProps<{ label: string; names: string[] | undefined; cells: string[][] }>();
</script>

<template>
  <div class="scroll">
    <table class="data" :aria-label="label">
      <thead>
        <tr>
          <th />
          <th v-for="(_, j) in cells" :key="j" scope="col" class="number">
            {{ assetName(names, j) }}
          </th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="(row, i) in cells" :key="i">
          <th scope="row">{{ assetName(names, i) }}</th>
          <td v-for="(text, j) in row" :key="j" class="number">{{ text }}</td>
        </tr>
      </tbody>
    </table>
  </div>
</template>

<style scoped>
.scroll {
  max-height: 300px;
}
</style>
