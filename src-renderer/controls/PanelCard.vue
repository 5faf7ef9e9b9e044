<script setup lang="ts">
import HelpTip from './HelpTip.vue';

defineProps<{ title: string; help?: string }>();
</script>

<template>
  <section :aria-label="title" class="panel stack">
    <header class="row wrap">
      <div class="row grow title">
        <h2>{{ title }}</h2>
        <HelpTip v-if="help" :text="help" />
      </div>
      <slot name="actions" />
    </header>
    <slot />
  </section>
</template>

<style scoped>
.panel {
  gap: 8px;
  padding: 8px 12px 10px;
  border: 1px solid var(--line);
  border-radius: 7px;
  background: var(--surface);
}
header {
  min-height: 22px;
}
.title {
  flex-basis: auto;
  gap: 5px;
}
</style>
