<script setup lang="ts">
import { FolderOpen, Save } from '@lucide/vue';
import ActionButton from '../controls/ActionButton.vue';
import MenuButton from '../controls/MenuButton.vue';
import PageFrame from '../controls/PageFrame.vue';
import CasesPanel from './CasesPanel.vue';
import MarketPanel from './MarketPanel.vue';
import MethodsPanel from './MethodsPanel.vue';
import NamePanel from './NamePanel.vue';
import OptionPanel from './OptionPanel.vue';
import PayoffPanel from './PayoffPanel.vue';
import { PRESETS } from './presets.ts';
import RunBar from './RunBar.vue';
import { useSetup } from './setup-store.ts';
import SweepPanel from './SweepPanel.vue';

const setup = useSetup();
const presets = PRESETS.map(({ name }, index) => ({ key: String(index), label: name }));
</script>

<template>
  <PageFrame title="Set-up">
    <template #actions>
      <MenuButton
        label="Presets"
        :items="presets"
        @pick="(key) => setup.load({ seed: 1, ...PRESETS[Number(key)] })"
      />
      <ActionButton :icon="FolderOpen" :action="setup.openFile">Open file</ActionButton>
      <ActionButton :icon="Save" :action="setup.saveFile">Save file</ActionButton>
    </template>
    <div class="halves">
      <div class="stack">
        <MarketPanel />
        <OptionPanel />
        <PayoffPanel />
      </div>
      <div class="stack">
        <NamePanel />
        <MethodsPanel />
        <SweepPanel />
        <CasesPanel />
      </div>
    </div>
    <template #footer><RunBar /></template>
  </PageFrame>
</template>
