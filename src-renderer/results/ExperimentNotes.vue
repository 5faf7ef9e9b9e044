<script setup lang="ts">
import { NAlert } from 'naive-ui';
import { computed } from 'vue';
import { RouterLink } from 'vue-router';
import type { ExperimentRecord, Result } from '../../src-shared/finance/results.ts';
import WarningNotes from '../controls/WarningNotes.vue';

/** What to know before reading an experiment's numbers. */
const { record } = defineProps<{ record: ExperimentRecord }>();

const MOST_LINES = 3;

function linesOf(texts: (result: Result) => string[]): string[] {
  const severalCases = record.results.some((result) => result.case !== record.results[0].case);
  const said = record.results.flatMap((result) => texts(result).map((text) => ({ text, result })));
  // A study's seeds and cases often all say the same.
  const lines = [...Map.groupBy(said, ({ text }) => text)].map(([text, own]) => {
    const names = new Set(
      own.map(({ result }) => result.label + (severalCases ? `, ${result.case}` : '')),
    );
    const [first] = names;
    if (record.taskCount === 1) return text;
    return `${first}${names.size > 1 ? ` and ${names.size - 1} more` : ''}: ${text}`;
  });
  const more = lines.length - MOST_LINES;
  return more > 0 ? [...lines.slice(0, MOST_LINES), `And ${more} more, under Tasks.`] : lines;
}

const failures = computed(() =>
  linesOf(({ status, message }) => (status === 'failed' ? [message ?? 'failed'] : [])),
);
const warnings = computed(() => linesOf((result) => result.warnings ?? []));
</script>

<template>
  <p v-if="record.notes" class="lines muted">{{ record.notes }}</p>
  <NAlert v-if="record.status === 'interrupted'" type="info" :bordered="false">
    This run was paused or interrupted with {{ record.finishedCount }} of
    {{ record.taskCount }} tasks finished. Resume goes on from its last checkpoint.
  </NAlert>
  <NAlert v-if="record.paper" type="info" :bordered="false">
    This run reproduces the paper.
    <RouterLink to="/paper">See its tables in the paper's layout.</RouterLink>
  </NAlert>
  <NAlert v-if="failures.length > 0" type="error" :bordered="false">
    <p v-for="line in failures" :key="line">{{ line }}</p>
  </NAlert>
  <WarningNotes :warnings />
</template>
