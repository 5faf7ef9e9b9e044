<script setup lang="ts">
import { NConfigProvider } from 'naive-ui';
import { RouterView } from 'vue-router';
import { useCommands } from './commands.ts';
import ShortcutsDialog from './ShortcutsDialog.vue';
import SideBar from './SideBar.vue';
import { libraryTheme } from './theme.ts';

useCommands();
</script>

<template>
  <NConfigProvider v-bind="libraryTheme" class="shell">
    <SideBar />
    <RouterView v-slot="{ Component, route }">
      <component :is="Component" :key="route.path" />
    </RouterView>
    <ShortcutsDialog />
  </NConfigProvider>
</template>

<style scoped>
.shell {
  display: grid;
  grid-template: 100vh / 176px minmax(0, 1fr);
}
</style>
