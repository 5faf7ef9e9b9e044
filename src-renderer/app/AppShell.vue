<script setup lang="ts">
import { NAlert, NConfigProvider } from 'naive-ui';
import { RouterView } from 'vue-router';
import { hostIsGone, UNREACHABLE } from '../host/browser-bridge.ts';
import { useCommands } from './commands.ts';
import NamedFilesDialog from './NamedFilesDialog.vue';
import { fileRequest } from './open-experiment.ts';
import ShortcutsDialog from './ShortcutsDialog.vue';
import SideBar from './SideBar.vue';
import { libraryTheme } from './theme.ts';

useCommands();
</script>

<template>
  <NConfigProvider v-bind="libraryTheme" class="shell">
    <NAlert v-if="hostIsGone" type="error" :bordered="false" class="gone">{{ UNREACHABLE }}</NAlert>
    <SideBar class="side" />
    <RouterView v-slot="{ Component, route }">
      <!-- A run's page keeps its sliders and scenarios over a visit to another page. -->
      <KeepAlive include="ExperimentPage" :max="3">
        <component :is="Component" :key="route.path" class="page" />
      </KeepAlive>
    </RouterView>
    <ShortcutsDialog />
    <NamedFilesDialog v-if="fileRequest" :request="fileRequest" />
  </NConfigProvider>
</template>

<style scoped>
.shell {
  display: grid;
  grid-template: auto minmax(0, 1fr) / 176px minmax(0, 1fr);
  height: 100vh;
}
.gone {
  grid-column: 1 / -1;
  border-radius: 0;
}
.side,
.page {
  grid-row: 2;
}
</style>
