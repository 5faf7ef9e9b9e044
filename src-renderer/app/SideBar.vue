<script setup lang="ts">
import {
  BookOpen,
  Keyboard,
  Layers,
  List,
  Moon,
  Settings,
  SlidersHorizontal,
  Sun,
} from '@lucide/vue';
import { computed } from 'vue';
import { RouterLink } from 'vue-router';
import IconButton from '../controls/IconButton.vue';
import { useBook } from '../setup/book/book-store.ts';
import { shortcutsShown } from './commands.ts';
import QueuePanel from './QueuePanel.vue';
import { appearance, isDark } from './theme.ts';

const PAGES = [
  { to: '/setup', name: 'Set-up', icon: SlidersHorizontal },
  { to: '/book', name: 'Book', icon: Layers },
  { to: '/history', name: 'History', icon: List },
  { to: '/paper', name: 'The paper', icon: BookOpen },
  { to: '/settings', name: 'Settings', icon: Settings },
];

const book = useBook();
const pages = computed(() =>
  PAGES.filter(({ to }) => to !== '/book' || book.draft.trades.length > 0),
);
</script>

<template>
  <aside>
    <div class="brand row"><img src="/icon.svg" alt="" width="20" />SDBS Workbench</div>
    <nav aria-label="Pages">
      <RouterLink v-for="page in pages" :key="page.to" :to="page.to" class="row">
        <component :is="page.icon" :size="15" />{{ page.name }}
      </RouterLink>
    </nav>
    <QueuePanel />
    <footer class="row">
      <IconButton
        :icon="isDark ? Sun : Moon"
        :label="isDark ? 'Use the light theme' : 'Use the dark theme'"
        @click="appearance = isDark ? 'light' : 'dark'"
      />
      <IconButton :icon="Keyboard" label="Keyboard shortcuts" @click="shortcutsShown = true" />
    </footer>
  </aside>
</template>

<style scoped>
aside {
  display: grid;
  grid-template: auto auto minmax(0, 1fr) auto / minmax(0, 1fr);
  padding: 0 8px 10px;
  background: var(--surface);
  border-right: 1px solid var(--line);
}
.brand {
  height: 48px;
  padding-left: 8px;
  font-weight: 600;
  white-space: nowrap;
}
a {
  margin-bottom: 2px;
  padding: 6px 10px;
  border-radius: 5px;
  color: var(--text);
}
a:hover {
  background: var(--ground);
  text-decoration: none;
}
a.router-link-active {
  background: var(--accent-wash);
  color: var(--accent);
  font-weight: 500;
}
footer {
  grid-row: 4;
  padding-left: 6px;
}
</style>
