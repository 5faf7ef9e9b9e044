<script setup lang="ts" generic="Key extends string">
import { ChevronDown } from '@lucide/vue';
import { NButton, NDropdown, type DropdownOption } from 'naive-ui';
import { computed, h, type VNode } from 'vue';

const { items } = defineProps<{
  label: string;
  /** Items of one group stand together under its name. */
  items: { key: Key; label: string; group?: string; help?: string; disabled?: boolean }[];
  small?: boolean;
}>();
const emit = defineEmits<{ pick: [key: Key] }>();
const options = computed(() =>
  [...new Set(items.map(({ group }) => group))].flatMap((group): DropdownOption[] => {
    const children = items
      .filter((item) => item.group === group)
      .map(({ key, label, help, disabled }) => ({
        key,
        label,
        disabled,
        props: { role: 'menuitem', title: help, 'aria-disabled': disabled },
      }));
    // The library's own groups would drop the items' roles.
    const render = (): VNode =>
      h('div', { class: 'eyebrow', style: 'padding: 6px 12px 2px' }, group);
    return group ? [{ type: 'render', key: group, render }, ...children] : children;
  }),
);
</script>

<template>
  <NDropdown
    trigger="click"
    placement="bottom-end"
    size="small"
    scrollable
    :options="options"
    :menu-props="() => ({ role: 'menu', style: 'max-height: 80vh' })"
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
