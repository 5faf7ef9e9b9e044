<script setup lang="ts">
import NumberField from '../controls/NumberField.vue';

const level = defineModel<number | undefined>({ required: true });
</script>

<template>
  <NumberField
    v-model="level"
    label="Level"
    kind="level"
    :check="(own) => !(own >= 0.5 && own < 1) && 'must be from 50% to below 100%'"
    required
    inline
  />
</template>
