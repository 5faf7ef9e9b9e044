<script setup lang="ts">
import { NAlert } from 'naive-ui';

defineProps<{ error: Error | undefined }>();
</script>

<template>
  <NAlert v-if="error" type="error" :bordered="false" class="lines">{{ error.message }}</NAlert>
</template>
