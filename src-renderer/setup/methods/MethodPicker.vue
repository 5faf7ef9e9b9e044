<script setup lang="ts">
import { Plus } from '@lucide/vue';
import { NButton, NTooltip } from 'naive-ui';
import { computed } from 'vue';
import type { MethodName } from '../../../src-shared/experiment/method-settings.ts';
import MenuButton from '../../controls/MenuButton.vue';
import { METHODS } from '../method-catalogue.ts';
import { useSetup } from '../setup-store.ts';

const emit = defineEmits<{ pick: [method: MethodName] }>();
const setup = useSetup();
const ALL = (Object.keys(METHODS) as MethodName[]).map((method) => ({
  method,
  ...METHODS[method],
}));
const approximations = computed(() =>
  ALL.filter(({ isApproximation }) => isApproximation).map(({ method, name, help }) => ({
    key: method,
    label: name,
    help: setup.unavailable[method] ?? help,
    disabled: method in setup.unavailable,
  })),
);
</script>

<template>
  <div class="row wrap picker">
    <NTooltip
      v-for="{ method, name, help } in ALL.filter((one) => !one.isApproximation)"
      :key="method"
      :keep-alive-on-hover="false"
      :style="{ maxWidth: '320px' }"
    >
      <template #trigger>
        <!-- A disabled button gets no pointer events, so its wrapper shows the reason. -->
        <span>
          <NButton
            size="tiny"
            secondary
            :disabled="method in setup.unavailable"
            :aria-label="`Add ${name}`"
            :aria-description="setup.unavailable[method] ?? help"
            @click="emit('pick', method)"
          >
            <template #icon><Plus :size="12" /></template>
            {{ name }}
          </NButton>
        </span>
      </template>
      {{ setup.unavailable[method] ?? help }}
    </NTooltip>
    <MenuButton
      label="Approximations"
      small
      :items="approximations"
      @pick="(method) => emit('pick', method)"
    />
  </div>
</template>

<style scoped>
.picker {
  gap: 5px;
}
</style>
