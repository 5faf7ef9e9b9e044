<script setup lang="ts" generic="Key extends string">
import { ChevronDown } from '@lucide/vue';
import { NButton, NDropdown } from 'naive-ui';
import { computed } from 'vue';

const { items } = defineProps<{
  label: string;
  items: { key: Key; label: string }[];
  small?: boolean;
}>();
const emit = defineEmits<{ pick: [key: Key] }>();
const options = computed(() => items.map((item) => ({ ...item, props: { role: 'menuitem' } })));
</script>

<template>
  <NDropdown
    trigger="click"
    placement="bottom-end"
    :options="options"
    :menu-props="() => ({ role: 'menu' })"
    @select="(key: Key) => emit('pick', key)"
  >
    <NButton
      :size="small ? 'tiny' : 'medium'"
      :quaternary="small"
      icon-placement="right"
      aria-haspopup="menu"
    >
      {{ label }}
      <template #icon><ChevronDown :size="14" /></template>
    </NButton>
  </NDropdown>
</template>
