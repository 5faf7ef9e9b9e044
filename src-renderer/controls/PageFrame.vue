<script setup lang="ts">
import { onActivated, onDeactivated, ref, useTemplateRef, watch, watchEffect } from 'vue';

const { title, view } = defineProps<{
  title: string;
  /** A new view starts at the top. */
  view?: string;
  /** The content pads and scrolls itself. */
  flush?: boolean;
}>();

// A key would do this too, but would throw away the work that each view keeps.
const body = useTemplateRef('body');
watch(
  () => view,
  () => body.value?.scrollTo(0, 0),
);

const isInView = ref(true);
onActivated(() => (isInView.value = true));
onDeactivated(() => (isInView.value = false));
watchEffect(() => {
  if (isInView.value) document.title = `${title} · SDBS Workbench`;
});
</script>

<template>
  <main>
    <header class="row">
      <h1 class="clipped" :title="title">{{ title }}</h1>
      <div class="row grow beside"><slot name="beside" /></div>
      <slot name="actions" />
    </header>
    <div ref="body" class="body stack" :class="{ flush }"><slot /></div>
    <footer v-if="$slots.footer" class="row"><slot name="footer" /></footer>
  </main>
</template>

<style scoped>
main {
  display: grid;
  grid-template: 48px minmax(0, 1fr) auto / minmax(0, 1fr);
}
header,
footer {
  padding: 0 14px;
  background: var(--surface);
}
header {
  border-bottom: 1px solid var(--line);
}
.beside {
  min-width: min-content;
  margin-left: 4px;
}
footer {
  height: 48px;
  border-top: 1px solid var(--line);
}
.body {
  padding: 10px 14px;
  overflow-y: auto;
}
.flush {
  padding: 0;
}
.body > :deep(*) {
  flex-shrink: 0;
}
</style>
