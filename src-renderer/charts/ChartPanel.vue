<script setup lang="ts">
import type { EChartsOption } from 'echarts';
import EmptyState from '../controls/EmptyState.vue';
import MenuButton from '../controls/MenuButton.vue';
import PanelCard from '../controls/PanelCard.vue';
import { bridge } from '../host/api.ts';
import { chartImage, type ImageFormat } from './chart-image.ts';
import ChartCanvas from './ChartCanvas.vue';

const {
  title,
  option,
  height = 230,
} = defineProps<{
  title: string;
  help?: string;
  option: EChartsOption | undefined;
  /** Shown while there is nothing to draw. */
  empty: string;
  height?: number;
}>();

const FORMATS: { key: ImageFormat; label: string }[] = [
  { key: 'png', label: 'PNG' },
  { key: 'svg', label: 'SVG' },
];

async function save(format: ImageFormat): Promise<void> {
  if (option) await bridge.saveFile(chartImage(title, option, format));
}
</script>

<template>
  <PanelCard :title :help>
    <template #actions>
      <slot name="actions" />
      <MenuButton v-if="option" label="Save" small :items="FORMATS" @pick="save" />
    </template>
    <ChartCanvas v-if="option" :label="title" :option :height />
    <EmptyState v-else :text="empty" :style="{ minHeight: `${height}px` }" />
  </PanelCard>
</template>
