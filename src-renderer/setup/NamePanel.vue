<script setup lang="ts">
import PanelCard from '../controls/PanelCard.vue';
import TextField from '../controls/TextField.vue';
import { useSetup } from './setup-store.ts';

const setup = useSetup();
</script>

<template>
  <PanelCard title="Experiment">
    <div class="fields">
      <TextField
        v-model="setup.draft.name"
        label="Name"
        :error="setup.errorAt('name')"
        placeholder="Untitled"
        class="name"
      />
      <TextField
        v-model="setup.draft.seed"
        label="Seed"
        help="The same seed gives the same digits. Change it for an independent run."
        :error="setup.errorAt('seed')"
        placeholder="1"
      />
    </div>
  </PanelCard>
</template>

<style scoped>
.name {
  grid-column: 1 / -2;
}
</style>
