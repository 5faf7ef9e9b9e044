<script setup lang="ts">
import type { Fact } from '../../src-shared/api/table.ts';

defineProps<{ facts: Fact[] }>();
</script>

<template>
  <dl class="row wrap">
    <div v-for="{ name, text, detail } in facts" :key="name">
      <dt class="muted small">{{ name }}</dt>
      <dd>
        {{ text }} <span v-if="detail" class="muted small">{{ detail }}</span>
      </dd>
    </div>
  </dl>
</template>

<style scoped>
dl {
  gap: 6px 24px;
}
dd {
  font-size: 14px;
  font-weight: 600;
  font-variant-numeric: tabular-nums;
}
span {
  font-weight: 400;
}
</style>
