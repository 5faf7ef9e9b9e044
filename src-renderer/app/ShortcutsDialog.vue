<script setup lang="ts">
import DialogBox from '../controls/DialogBox.vue';
import { keysOf, SHORTCUTS, shortcutsShown } from './commands.ts';
</script>

<template>
  <DialogBox
    v-if="shortcutsShown"
    title="Keyboard shortcuts"
    :width="420"
    @close="shortcutsShown = false"
  >
    <table class="data">
      <tbody>
        <tr v-for="(shortcut, i) in SHORTCUTS" :key="i">
          <td>{{ shortcut.does }}</td>
          <td class="number">
            <kbd v-for="key in keysOf(shortcut)" :key="key">{{ key }}</kbd>
          </td>
        </tr>
      </tbody>
    </table>
    <p class="muted small">In a grid, Enter and the up and down arrows move between rows.</p>
  </DialogBox>
</template>

<style scoped>
kbd {
  margin-left: 4px;
  padding: 1px 6px;
  border: 1px solid var(--edge);
  border-radius: 4px;
  font: inherit;
  font-size: 12px;
}
</style>
