<script setup lang="ts">
import { Bookmark, ChartLine, Plus } from '@lucide/vue';
import { NButton } from 'naive-ui';
import { computed, ref, shallowRef } from 'vue';
import type { FileContent } from '../../../src-shared/api/api.ts';
import { today } from '../../../src-shared/experiment/calendar.ts';
import ActionButton from '../../controls/ActionButton.vue';
import ChoiceField from '../../controls/ChoiceField.vue';
import { choicesOf } from '../../controls/choices.ts';
import PanelCard from '../../controls/PanelCard.vue';
import TextField from '../../controls/TextField.vue';
import AssetGrid from './AssetGrid.vue';
import CorrelationField from './CorrelationField.vue';
import CorrelationMatrix from './CorrelationMatrix.vue';
import CorrelationRepair from './CorrelationRepair.vue';
import CurveField from './CurveField.vue';
import { openedBox } from './openings.ts';
import QuantoGrid from './QuantoGrid.vue';
import QuotedBoxDialog from './QuotedBoxDialog.vue';
import type { Draft } from '../draft/draft.ts';
import { addAsset, weighEqually } from '../draft/edit-assets.ts';
import { changeDate } from '../draft/edit-contract.ts';
import { isShown } from '../draft/extras.ts';
import ExtrasMenu from '../ExtrasMenu.vue';
import { takesField } from '../products/product-form.ts';
import PriceHistoryDialog from '../prices/PriceHistoryDialog.vue';
import { openPrices } from '../prices/price-files.ts';
import SavedMarketsDialog from './SavedMarketsDialog.vue';
import { useSetup } from '../setup-store.ts';

const setup = useSetup();
const priceFile = shallowRef<FileContent | null>(null);
const showsSaved = ref(false);

const MODELS = { 'local-vol': 'Local vol', 'black-scholes': 'Black-Scholes' };
const hasSurface = computed(() => {
  const { assets, cases } = setup.draft;
  const vols = [...assets.map(({ vol }) => vol), ...cases.map((own) => own.vols ?? '')];
  return vols.some((text) => /"(?:strikes|moneyness)"/.test(text));
});

function quoteToday(draft: Draft): void {
  draft.quotedAt = '';
}

async function choosePrices(): Promise<void> {
  priceFile.value = await openPrices();
}
</script>

<template>
  <PanelCard
    title="Market"
    help="Paste cells from a spreadsheet into either grid, with their names and headings. 20% and 0.2 mean the same."
  >
    <template #actions>
      <ActionButton
        v-if="
          setup.draft.type !== 'exchange' &&
          setup.draft.assets.length > 1 &&
          takesField(setup.draft, 'weights')
        "
        size="tiny"
        quaternary
        :action="() => setup.change(weighEqually, 'Weights')"
      >
        Equal weights
      </ActionButton>
      <ActionButton size="tiny" quaternary :icon="Bookmark" :action="() => (showsSaved = true)">
        Saved markets
      </ActionButton>
      <ActionButton size="tiny" quaternary :icon="ChartLine" :action="choosePrices"
        >From price history</ActionButton
      >
      <ActionButton size="tiny" quaternary :icon="Plus" :action="() => setup.change(addAsset)">
        Add asset
      </ActionButton>
      <ExtrasMenu label="More" :extras="['quanto', 'creditSpread']" />
    </template>
    <AssetGrid />
    <div class="fields four">
      <TextField
        :model-value="setup.draft.date"
        label="Valuation date"
        help="Dates and tenors count from it, at 365 days a year. Blank is today."
        :placeholder="today()"
        :error="setup.errorAt('market.date')"
        @update:model-value="(date) => changeDate(setup.draft, date)"
      />
      <CurveField
        field="rate"
        label="Rate"
        help="The risk-free rate a year, compounded continuously. 10% or 0.1. The icon opens it into a curve."
      />
      <CorrelationField v-if="setup.draft.assets.length > 1 || setup.draft.cases.length > 0" />
    </div>
    <CorrelationMatrix v-if="setup.draft.assets.length > 1" />
    <CorrelationRepair />
    <div v-if="hasSurface || isShown(setup.draft, 'creditSpread')" class="fields four">
      <CurveField
        v-if="isShown(setup.draft, 'creditSpread')"
        field="creditSpread"
        label="Credit spread"
        help="Added to the rate when the contract's payments are discounted. It moves no forward."
      />
      <ChoiceField
        v-if="hasSurface"
        :model-value="setup.draft.model || 'local-vol'"
        label="Model"
        help="Local vol fits each whole surface. Black-Scholes reads it at the forward alone, and so ignores the skew."
        :choices="choicesOf(MODELS)"
        @update:model-value="(model) => (setup.draft.model = model)"
      />
    </div>
    <QuantoGrid v-if="isShown(setup.draft, 'quanto')" />
    <p v-if="setup.draft.quotedAt" class="muted small">
      The curves and surfaces were quoted at other spots, or on an earlier day.
      <NButton text type="primary" size="tiny" @click="setup.change(quoteToday)">
        Take them as today's
      </NButton>
    </p>
    <QuotedBoxDialog v-if="openedBox" :box="openedBox" @close="openedBox = undefined" />
    <SavedMarketsDialog v-if="showsSaved" @close="showsSaved = false" />
    <PriceHistoryDialog v-if="priceFile" :file="priceFile" @close="priceFile = null" />
  </PanelCard>
</template>
