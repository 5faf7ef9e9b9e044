import { watchDebounced } from '@vueuse/core';
import type { Ref } from 'vue';

const STEPS_KEPT = 100;
/** Typing with no pause this long is one step. */
const TYPING_PAUSE_MS = 700;

export interface Undo<Form> {
  /** Puts in another form as one step. */
  replace: (next: Form) => void;
  undo: () => void;
  redo: () => void;
}

/** Undo and redo over every change to a form of plain JSON. */
export function useUndo<Form>(form: Ref<Form>): Undo<Form> {
  let current = JSON.stringify(form.value);
  const past: string[] = [];
  const future: string[] = [];

  function endStep(): void {
    const now = JSON.stringify(form.value);
    if (now === current) return;
    if (past.push(current) > STEPS_KEPT) past.shift();
    future.length = 0;
    current = now;
  }
  watchDebounced(form, endStep, { deep: true, debounce: TYPING_PAUSE_MS });

  function move(from: string[], to: string[]): void {
    endStep();
    const state = from.pop();
    if (state === undefined) return;
    to.push(current);
    current = state;
    form.value = JSON.parse(state) as Form;
  }

  return {
    replace(next) {
      endStep();
      form.value = next;
      endStep();
    },
    undo: () => move(past, future),
    redo: () => move(future, past),
  };
}
