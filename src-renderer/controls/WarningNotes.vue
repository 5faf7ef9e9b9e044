<script setup lang="ts">
import { NAlert } from 'naive-ui';

defineProps<{ warnings: string[] }>();
</script>

<template>
  <NAlert v-if="warnings.length > 0" type="warning" :bordered="false">
    <p v-for="warning in warnings" :key="warning">{{ warning }}</p>
  </NAlert>
</template>
