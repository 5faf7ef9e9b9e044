<script setup lang="ts">
import CheckField from '../../controls/CheckField.vue';
import ChoiceField from '../../controls/ChoiceField.vue';
import { plainChoices } from '../../controls/choices.ts';
import TextField from '../../controls/TextField.vue';
import type { SettingSpec } from '../method-catalogue.ts';

defineProps<{ setting: SettingSpec; error: string | undefined }>();
const text = defineModel<string>({ default: '' });
</script>

<template>
  <CheckField
    v-if="setting.isSwitch"
    :model-value="text === 'true'"
    :label="setting.label"
    :help="setting.help"
    class="beside-field"
    @update:model-value="(on) => (text = on ? 'true' : '')"
  />
  <ChoiceField
    v-else-if="setting.choices"
    v-model="text"
    :label="setting.label"
    :help="setting.help"
    :error
    :choices="[
      { value: '', label: setting.blank ? `(${setting.blank})` : 'default' },
      ...plainChoices(setting.choices),
    ]"
  />
  <TextField
    v-else
    v-model="text"
    :label="setting.label"
    :help="setting.help"
    :kind="setting.kind"
    :error
    :placeholder="setting.blank ?? 'default'"
  />
</template>
