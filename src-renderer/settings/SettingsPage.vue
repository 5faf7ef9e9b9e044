<script setup lang="ts">
import { appearance } from '../app/theme.ts';
import ChoiceField from '../controls/ChoiceField.vue';
import { choicesOf } from '../controls/choices.ts';
import PageFrame from '../controls/PageFrame.vue';
import ClusterPanel from './ClusterPanel.vue';
import DatabasePanel from './DatabasePanel.vue';
import DiagnosticsPanel from './DiagnosticsPanel.vue';

const THEMES = choicesOf({ system: 'As the system', light: 'Light', dark: 'Dark' });
</script>

<template>
  <PageFrame title="Settings">
    <template #actions
      ><ChoiceField v-model="appearance" label="Theme" :choices="THEMES" inline
    /></template>
    <div class="halves">
      <DatabasePanel />
      <ClusterPanel />
    </div>
    <DiagnosticsPanel />
  </PageFrame>
</template>
