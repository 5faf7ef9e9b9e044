<script setup lang="ts">
import { FilePlus, FolderOpen, Save } from '@lucide/vue';
import ActionButton from '../controls/ActionButton.vue';
import MenuButton from '../controls/MenuButton.vue';
import PageFrame from '../controls/PageFrame.vue';
import CasesPanel from './CasesPanel.vue';
import ContractPanel from './contract/ContractPanel.vue';
import { draftOf } from './draft/from-experiment.ts';
import MarketPanel from './market/MarketPanel.vue';
import MethodsPanel from './methods/MethodsPanel.vue';
import { BLANK, PRESETS } from './presets.ts';
import QuoteColumn from './quote/QuoteColumn.vue';
import RunBar from './RunBar.vue';
import { useSetup } from './setup-store.ts';
import StudyButtons from './StudyButtons.vue';
import SweepPanel from './SweepPanel.vue';

const setup = useSetup();
const presets = PRESETS.map(({ group, title }, i) => ({ key: String(i), label: title, group }));

function loadPreset(key: string): Promise<void> {
  const { title, experiment } = PRESETS[Number(key)];
  return setup.replace(draftOf(experiment), `Loaded “${title}”.`);
}

const clear = (): Promise<void> => setup.replace(draftOf(BLANK), 'Cleared the form.');
</script>

<template>
  <PageFrame title="Set-up" flush>
    <template #actions>
      <ActionButton :icon="FilePlus" :action="clear">Blank form</ActionButton>
      <MenuButton label="Presets" :items="presets" @pick="loadPreset" />
      <ActionButton :icon="FolderOpen" :action="setup.openFile">Open file</ActionButton>
      <ActionButton :icon="Save" :action="setup.saveFile">Save file</ActionButton>
    </template>
    <div class="ticket">
      <div class="stack column form">
        <ContractPanel />
        <MarketPanel />
        <MethodsPanel />
        <SweepPanel />
        <CasesPanel />
        <StudyButtons />
      </div>
      <QuoteColumn class="column quote" />
    </div>
    <template #footer><RunBar /></template>
  </PageFrame>
</template>

<style scoped>
/* Each column scrolls by itself, so that the price stays in view. */
.ticket {
  display: grid;
  grid-template: minmax(0, 1fr) / minmax(0, 4fr) minmax(0, 3fr);
  height: 100%;
}
.column {
  overflow-y: auto;
  scrollbar-width: thin;
}
.column > :deep(*) {
  flex-shrink: 0;
}
.form {
  padding: 10px 5px 10px 14px;
}
.quote {
  padding: 10px 14px 10px 5px;
}
</style>
