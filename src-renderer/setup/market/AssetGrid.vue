<script setup lang="ts">
import { computed } from 'vue';
import { assetName } from '../../app/format.ts';
import type { GridColumn, GridRow } from '../../controls/grid.ts';
import TextGrid from '../../controls/TextGrid.vue';
import { ASSET_KINDS, type AssetDraft } from '../draft/draft.ts';
import { removeAsset } from '../draft/edit-assets.ts';
import { pasteAssets } from '../draft/paste-assets.ts';
import { takesField } from '../products/product-form.ts';
import { termApplies } from '../products/products.ts';
import { useSetup } from '../setup-store.ts';
import SolveButton from '../SolveButton.vue';
import { openedBox, openingOf } from './openings.ts';

interface AssetColumn extends GridColumn {
  key: keyof AssetDraft;
  field: string;
}

const COLUMNS: AssetColumn[] = [
  { key: 'name', field: 'market.names', label: 'Name', words: true },
  {
    key: 'spot',
    field: 'market.spots',
    label: 'Spot',
    help: "Today's price, in any currency unit.",
  },
  {
    key: 'fixing',
    field: 'option.fixings',
    label: 'Fixing',
    help: 'The initial level, against which the performance is measured.',
  },
  {
    key: 'mean',
    field: 'option.averaged.means',
    label: 'Mean',
    help: 'Its mean level over the averaging dates that are past.',
  },
  {
    key: 'vol',
    field: 'market.vols',
    label: 'Vol',
    help: 'Volatility a year. 20%, 20 or 0.2. The icon in a cell opens it into term vols or a surface.',
  },
  {
    key: 'dividend',
    field: 'market.dividends',
    label: 'Yield',
    help: 'The continuous dividend yield a year. 0.8% or 0.008. The icon in a cell opens it into a curve, forwards or cash dividends.',
  },
  {
    key: 'weight',
    field: 'option.weights',
    label: 'Weight',
    help: 'Units of the asset, negative for a short leg. In a geometric basket, its exponent.',
  },
];

const setup = useSetup();
/** A vanilla's one weight of 1 says nothing. */
const hasWeights = computed(() => {
  const { assets } = setup.draft;
  return (
    takesField(setup.draft, 'weights') && (assets.length > 1 || !/^1?$/.test(assets[0].weight))
  );
});
const isAveraged = computed(
  () => termApplies(setup.draft, 'averagedCount') && setup.draft.terms.averagedCount !== '',
);
const columns = computed(() =>
  COLUMNS.filter(({ key }) => key !== 'weight' || hasWeights.value)
    .filter(({ key }) => key !== 'fixing' || setup.draft.fixings === 'given')
    .filter(({ key }) => key !== 'mean' || isAveraged.value)
    .map((column) => ({
      ...column,
      kind: column.key === 'name' ? undefined : ASSET_KINDS[column.key],
    })),
);

function placeholder(key: keyof AssetDraft, asset: number): string | undefined {
  if (key === 'name') return assetName(undefined, asset);
  if (key === 'dividend') return '0%';
  const hasDefault = setup.draft.type === 'exchange' || setup.draft.assets.length === 1;
  return key === 'weight' && hasDefault ? ['1', '-1'][asset] : undefined;
}

const isQuoted = (key: string): key is 'vol' | 'dividend' => key === 'vol' || key === 'dividend';

const rows = computed(() =>
  setup.draft.assets.map((asset, i): GridRow => ({
    heading: String(i + 1),
    cells: columns.value.map(({ key, label, field }) => ({
      text: asset[key],
      label: `${label} ${i + 1}`,
      placeholder: placeholder(key, i),
      opens: isQuoted(key) ? openingOf(setup.draft, { key, asset: i }) : undefined,
      // An error of the whole column goes on its first cell.
      error: setup.errorWithin(`${field}[${i}]`) ?? (i === 0 ? setup.errorAt(field) : undefined),
    })),
  })),
);

function edit(row: number, column: number, text: string): void {
  setup.draft.assets[row][columns.value[column].key] = text;
}

function open(asset: number, column: number): void {
  const { key } = columns.value[column];
  if (isQuoted(key)) openedBox.value = { key, asset };
}

function paste(row: number, column: number, block: string[][]): void {
  const keys = columns.value.slice(column).map(({ key }) => key);
  setup.change((draft) => pasteAssets(draft, row, keys, block));
}
</script>

<template>
  <TextGrid
    label="Assets"
    :columns
    :rows
    :removable="rows.length > 1 ? 'asset' : undefined"
    @edit="edit"
    @open="open"
    @paste="paste"
    @remove="(row) => setup.change((draft) => removeAsset(draft, row))"
  >
    <template #heading="{ column }">
      <SolveButton v-if="columns[column].key === 'vol'" name="vol" />
    </template>
  </TextGrid>
</template>
