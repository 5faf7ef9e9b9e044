<script setup lang="ts">
defineProps<{ text: string }>();
</script>

<template>
  <div class="empty stack">
    <p class="muted">{{ text }}</p>
    <slot />
  </div>
</template>

<style scoped>
.empty {
  flex: 1;
  align-items: center;
  justify-content: center;
  padding: 32px 16px;
  text-align: center;
}
</style>
