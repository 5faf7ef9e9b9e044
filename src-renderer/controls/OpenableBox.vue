<script setup lang="ts">
import { ChartSpline } from '@lucide/vue';
import type { BoxKind } from './box-reading.ts';
import type { Opening } from './grid.ts';
import NumberBox from './NumberBox.vue';

/** A box whose number opens into something larger, such as a curve. Attributes go to the input. */
defineOptions({ inheritAttrs: false });
defineProps<{ opens: Opening; kind?: BoxKind; iconAt: 'left' | 'right' }>();
const text = defineModel<string>({ required: true });
const emit = defineEmits<{ open: [] }>();
</script>

<template>
  <div class="openable" :class="iconAt" @keydown.alt.down.prevent="emit('open')">
    <input
      v-if="opens.summary"
      v-bind="$attrs"
      :value="opens.summary"
      :title="opens.summary"
      class="summary"
      readonly
      @click="emit('open')"
      @keydown.space.prevent="emit('open')"
    />
    <NumberBox v-else v-model="text" v-bind="$attrs" :kind />
    <button
      class="glyph"
      tabindex="-1"
      :aria-label="opens.label"
      :title="opens.label"
      @click="emit('open')"
    >
      <ChartSpline :size="13" />
    </button>
  </div>
</template>

<style scoped>
.openable {
  position: relative;
}
button {
  position: absolute;
  top: 50%;
  translate: 0 -50%;
}
.left > button {
  left: 3px;
}
.right > button {
  right: 4px;
}
.openable.left > input {
  padding-left: 22px;
}
.openable.right > input {
  padding-right: 24px;
}
.openable > input.summary {
  color: var(--accent);
  text-overflow: ellipsis;
  cursor: pointer;
}
</style>
