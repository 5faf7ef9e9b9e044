<script setup lang="ts">
import { computed } from 'vue';
import { deskRisk, type Figure, type RiskColumn } from './desk-figures.ts';
import type { Quoted } from './use-live-price.ts';

const { quoted } = defineProps<{ quoted: Quoted }>();

const HEADINGS: Record<RiskColumn, { name: string; unit: string; help: string }> = {
  delta: {
    name: 'Delta',
    unit: 'cash',
    help: 'Δ times the spot: the hedge, in money. Under local vol, it holds the local vol of each level.',
  },
  stickyStrikeDelta: {
    name: 'Delta',
    unit: 'sticky strike',
    help: 'Cash delta with the implied vol of each strike held.',
  },
  gamma: {
    name: 'Gamma',
    unit: 'for 1%',
    help: 'The change in cash delta when the spot rises by 1%. Together, it includes the cross gammas.',
  },
  vega: { name: 'Vega', unit: 'a point', help: 'The change in price when the vol rises a point.' },
  dividendRho: {
    name: 'Yield',
    unit: 'a point',
    help: 'The change in price when the yield rises a point.',
  },
};

const risk = computed(() => deskRisk(quoted.problem, quoted.valuation));
const singles = computed(() => {
  const { theta, rho, creditRho, correlations } = risk.value;
  return [
    { name: 'Theta', unit: 'a day', figure: theta },
    { name: 'Rho', unit: 'a point', figure: rho },
    ...(creditRho ? [{ name: 'Credit', unit: 'a point', figure: creditRho }] : []),
    ...correlations
      .slice(0, 1)
      .map(({ figure }) => ({ name: 'Correlation', unit: 'a point', figure })),
  ];
});
const look = ({ note, isNoise }: Figure): object => ({ title: note, class: { muted: isNoise } });
</script>

<template>
  <div class="scroll assets">
    <table class="data" :class="{ crowded: risk.columns.length > 4 }" aria-label="Risk by asset">
      <thead>
        <tr>
          <th />
          <th
            v-for="key in risk.columns"
            :key
            scope="col"
            class="number"
            :title="HEADINGS[key].help"
          >
            {{ HEADINGS[key].name }} <span class="muted unit">{{ HEADINGS[key].unit }}</span>
          </th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="({ name, figures }, i) in risk.assets" :key="i">
          <th scope="row" class="clipped">{{ name }}</th>
          <td v-for="(figure, k) in figures" :key="k" class="number" v-bind="look(figure)">
            {{ figure.text }}
          </td>
        </tr>
      </tbody>
    </table>
  </div>
  <dl class="figures">
    <div v-for="{ name, unit, figure } in singles" :key="name">
      <dt>
        {{ name }} <span class="muted unit">{{ unit }}</span>
      </dt>
      <dd v-bind="look(figure)">{{ figure.text }}</dd>
    </div>
  </dl>
  <p v-if="risk.correlations.length > 1" class="muted small">
    Correlation by pair:
    {{
      risk.correlations
        .slice(1)
        .map(({ name, figure }) => `${name}\u00a0${figure.text}`)
        .join(' · ')
    }}
  </p>
</template>

<style scoped>
.assets {
  max-height: 220px;
}
table.data :is(th, td) {
  padding: 3px 6px;
}
thead th {
  position: sticky;
  top: 0;
}
tbody th {
  max-width: 90px;
}
table.data tbody tr:last-child > * {
  position: sticky;
  bottom: 0;
  background: var(--surface);
  font-weight: 500;
}
.crowded .unit {
  display: block;
}
.unit {
  font-size: 11px;
  font-weight: 400;
}
</style>
