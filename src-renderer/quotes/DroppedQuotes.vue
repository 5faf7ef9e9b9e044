<script setup lang="ts">
import { computed, ref } from 'vue';
import { byCause, type DroppedQuote } from '../../src-shared/api/quotes.ts';
import { counted } from '../../src-shared/api/wording.ts';
import PanelCard from '../controls/PanelCard.vue';

const { dropped } = defineProps<{ dropped: DroppedQuote[] }>();

const causes = computed(() => byCause(dropped));
/** A long chain drops thousands, so a list is made only once it is opened. */
const opened = ref(new Set<string>());
const linesOf = (quotes: DroppedQuote[]): string =>
  quotes
    .map(({ line, expiry, strike, right }) => [`Line ${line}:`, expiry, strike, right].join(' '))
    .join('\n');
</script>

<template>
  <PanelCard v-if="dropped.length > 0" :title="`Dropped: ${counted(dropped.length, 'quote')}`">
    <details v-for="[cause, quotes] in causes" :key="cause" @toggle="opened.add(cause)">
      <summary>
        {{ cause[0].toUpperCase() + cause.slice(1) }} ({{ quotes.length.toLocaleString('en') }})
      </summary>
      <p v-if="opened.has(cause)" class="lines small muted scroll" tabindex="0">
        {{ linesOf(quotes) }}
      </p>
    </details>
  </PanelCard>
</template>

<style scoped>
summary {
  cursor: pointer;
}
p {
  max-height: 140px;
  padding-left: 16px;
}
</style>
