<script setup lang="ts">
import { computed, ref } from 'vue';
import { significant } from '../app/format.ts';
import CheckField from '../controls/CheckField.vue';
import ErrorNote from '../controls/ErrorNote.vue';
import MatrixTable from '../controls/MatrixTable.vue';
import PanelCard from '../controls/PanelCard.vue';
import WarningNotes from '../controls/WarningNotes.vue';
import { api } from '../host/api.ts';
import { useRequest } from '../host/use-request.ts';
import { pick, probeName, type Network, type Position, type Probe } from './probe.ts';

const { network, position } = defineProps<{ network: Network; position: Position }>();

const errorBar = ref(false);
const {
  data: quote,
  error,
  loading,
} = useRequest(
  () => ({ ...network.ref, ...position, errorBar: errorBar.value }),
  (request) => api.quote(request),
);

const lines = computed((): Probe[] => {
  const each = (quantity: Probe['quantity']): Probe[] =>
    position.spots.map((_, asset) => ({ quantity, asset }));
  return [
    { quantity: 'price', asset: 0 },
    ...each('delta'),
    ...each('gamma'),
    { quantity: 'theta', asset: 0 },
  ];
});
</script>

<template>
  <PanelCard
    title="Quote"
    help="The network's own values, differentiated exactly. Θ is for a year."
  >
    <template #actions>
      <CheckField
        v-model="errorBar"
        label="Error bars"
        help="Adds a sampled, unbiased correction and its standard error. It takes a moment."
      />
    </template>
    <ErrorNote :error />
    <template v-if="quote">
      <WarningNotes :warnings="quote.warnings" />
      <table
        class="data"
        aria-label="Quote"
        :aria-busy="loading"
        :class="{ waiting: loading && errorBar }"
      >
        <thead>
          <tr>
            <th />
            <th scope="col" class="number">Network</th>
            <template v-if="quote.corrected">
              <th scope="col" class="number">Corrected</th>
              <th scope="col" class="number">stderr</th>
            </template>
          </tr>
        </thead>
        <tbody>
          <tr v-for="(line, i) in lines" :key="i">
            <th scope="row">{{ probeName(network.problem, line) }}</th>
            <td class="number">{{ significant(pick(quote, line)) }}</td>
            <template v-if="quote.corrected">
              <td class="number">{{ significant(pick(quote.corrected, line)) }}</td>
              <td class="number muted">
                {{ pick(quote.corrected.stderr, line)?.toExponential(1) }}
              </td>
            </template>
          </tr>
        </tbody>
      </table>
      <template v-if="quote.crossGamma.length > 1">
        <h3>Cross gammas</h3>
        <MatrixTable
          label="Cross gammas"
          :names="network.problem.market.names"
          :cells="quote.crossGamma.map((row) => row.map((gamma) => significant(gamma, 5)))"
        />
      </template>
    </template>
  </PanelCard>
</template>

<style scoped>
.waiting {
  opacity: 0.5;
}
</style>
