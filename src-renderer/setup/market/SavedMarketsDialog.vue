<script setup lang="ts">
import { Trash2 } from '@lucide/vue';
import { NButton } from 'naive-ui';
import { computed, ref } from 'vue';
import type { SavedMarket } from '../../../src-shared/api/ticket.ts';
import { counted, timestamp } from '../../../src-shared/api/wording.ts';
import { underlyingNames } from '../../../src-shared/finance/words.ts';
import { LIMITS } from '../../../src-shared/input/limits.ts';
import { offerUndo } from '../../app/feedback.ts';
import DialogBox from '../../controls/DialogBox.vue';
import ErrorNote from '../../controls/ErrorNote.vue';
import IconButton from '../../controls/IconButton.vue';
import TextField from '../../controls/TextField.vue';
import { api } from '../../host/api.ts';
import { useRequest } from '../../host/use-request.ts';
import { applyMarket } from '../draft/apply-market.ts';
import { withoutRefusals } from '../draft/reading.ts';
import { marketFields } from '../draft/to-experiment.ts';
import { useSetup } from '../setup-store.ts';

const emit = defineEmits<{ close: [] }>();
const setup = useSetup();
const { data, error, refresh } = useRequest(
  () => true,
  () => api.markets(),
);
const name = ref('');
const namesake = computed(() =>
  data.value?.find((saved) => saved.name.toLowerCase() === name.value.trim().toLowerCase()),
);
const faults = computed(() => setup.issues.filter(({ field }) => field.startsWith('market.')));
const nameFault = computed(() =>
  name.value.trim().length > LIMITS.labelLength
    ? `At most ${LIMITS.labelLength} characters`
    : undefined,
);
const canSave = computed(
  () => name.value.trim() !== '' && !nameFault.value && faults.value.length === 0,
);

function offerBack(told: string, { name, market }: SavedMarket): void {
  offerUndo(told, () => api.saveMarket({ name, market }).then(refresh));
}

async function save(): Promise<void> {
  if (!canSave.value) return;
  const replaced = namesake.value;
  await api.saveMarket({
    name: replaced?.name ?? name.value,
    market: withoutRefusals(marketFields(setup.draft)),
  });
  if (replaced) offerBack(`Replaced “${replaced.name}”.`, replaced);
  name.value = '';
  refresh();
}

async function remove(saved: SavedMarket): Promise<void> {
  await api.removeMarket({ name: saved.name });
  offerBack(`Deleted “${saved.name}”.`, saved);
  refresh();
}

function use({ market }: SavedMarket): void {
  setup.change((draft) => applyMarket(draft, market));
  emit('close');
}
</script>

<template>
  <DialogBox title="Saved markets" :width="720" @close="emit('close')">
    <form class="row" @submit.prevent="save">
      <TextField
        v-model="name"
        label="Save this market as"
        :error="nameFault"
        inline
        class="grow"
      />
      <NButton type="primary" attr-type="submit" :disabled="!canSave">
        {{ namesake ? 'Replace' : 'Save' }}
      </NButton>
    </form>
    <p v-if="faults.length > 0" class="warning small">
      The market has {{ counted(faults.length, 'field') }} to fill in or mend first.
    </p>
    <ErrorNote :error />
    <p v-if="data?.length === 0" class="muted">
      None yet. A saved market keeps its assets, curves, correlations and valuation date, for use
      with any contract.
    </p>
    <div v-else class="scroll list">
      <table class="data" aria-label="Saved markets">
        <thead>
          <tr>
            <th scope="col">Name</th>
            <th scope="col">Assets</th>
            <th scope="col">Sets the valuation date</th>
            <th scope="col" class="number">Saved</th>
            <th />
          </tr>
        </thead>
        <tbody>
          <tr v-for="saved in data" :key="saved.name">
            <th scope="row" class="lines">{{ saved.name }}</th>
            <td class="muted lines">{{ underlyingNames({ spots: [], ...saved.market }) }}</td>
            <td class="muted">{{ saved.market.date ?? 'No' }}</td>
            <td class="muted number">{{ timestamp(saved.savedAt) }}</td>
            <td>
              <div class="row buttons">
                <NButton
                  size="tiny"
                  secondary
                  :aria-label="`Use ${saved.name}`"
                  @click="use(saved)"
                >
                  Use
                </NButton>
                <IconButton :icon="Trash2" :label="`Delete ${saved.name}`" @click="remove(saved)" />
              </div>
            </td>
          </tr>
        </tbody>
      </table>
    </div>
  </DialogBox>
</template>

<style scoped>
.list {
  max-height: 360px;
}
.buttons {
  justify-content: flex-end;
}
</style>
