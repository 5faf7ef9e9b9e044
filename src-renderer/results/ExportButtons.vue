<script setup lang="ts" generic="Format extends RunFormat">
import { ClipboardCopy } from '@lucide/vue';
import { computed } from 'vue';
import type { FileContent } from '../../src-shared/api/api.ts';
import type { RunFormat } from '../../src-shared/api/table.ts';
import { notify } from '../app/feedback.ts';
import ActionButton from '../controls/ActionButton.vue';
import MenuButton from '../controls/MenuButton.vue';
import { bridge } from '../host/api.ts';
import { textOf } from '../host/base64.ts';

const { formats, render } = defineProps<{
  formats: readonly Format[];
  render: (format: Format | 'tsv', tableOnly?: boolean) => Promise<FileContent>;
}>();

const NAMES: Record<RunFormat, string> = {
  html: 'HTML report, to read or print',
  csv: 'CSV, at full precision',
  xlsx: 'Excel workbook',
  tex: 'LaTeX document',
  md: 'Markdown',
  json: 'JSON, which imports back',
  tsv: 'Tab-separated text',
};
const TABLE_ONLY = { key: 'tex-table', label: 'LaTeX table alone, to \\input' };
const items = computed(() =>
  formats.flatMap((key) => [{ key, label: NAMES[key] }, ...(key === 'tex' ? [TABLE_ONLY] : [])]),
);

async function save(key: string): Promise<void> {
  const tableOnly = key === TABLE_ONLY.key;
  await bridge.saveFile(await render((tableOnly ? 'tex' : key) as Format, tableOnly));
}

async function copy(): Promise<void> {
  await navigator.clipboard.writeText(textOf(await render('tsv')));
  notify('Copied, ready to paste into a spreadsheet.');
}
</script>

<template>
  <ActionButton size="tiny" quaternary :icon="ClipboardCopy" :action="copy">Copy</ActionButton>
  <MenuButton label="Export" small :items @pick="save" />
</template>
