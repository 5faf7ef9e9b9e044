<script setup lang="ts">
defineProps<{ label: string; help?: string }>();
const checked = defineModel<boolean>({ required: true });
</script>

<template>
  <label :title="help"><input v-model="checked" type="checkbox" />{{ label }}</label>
</template>

<style scoped>
label {
  display: flex;
  align-items: center;
  gap: 5px;
  white-space: nowrap;
  cursor: pointer;
}
input {
  margin: 0;
}
</style>
