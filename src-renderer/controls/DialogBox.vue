<script setup lang="ts">
import { NModal } from 'naive-ui';

/** A modal dialog, open for as long as it is mounted. */
defineProps<{ title: string; width: number }>();
const emit = defineEmits<{ close: [] }>();
</script>

<template>
  <NModal
    show
    preset="card"
    size="small"
    :title
    :aria-label="title"
    :style="{ width: `${width}px` }"
    @update:show="emit('close')"
  >
    <div class="stack"><slot /></div>
    <template v-if="$slots.actions" #footer>
      <div class="row actions"><slot name="actions" /></div>
    </template>
  </NModal>
</template>

<style scoped>
.actions {
  justify-content: flex-end;
}
</style>
