import { refDebounced } from '@vueuse/core';
import { defineStore } from 'pinia';
import { computed, ref, watch } from 'vue';
import { useRouter } from 'vue-router';
import type { Experiment } from '../../src-shared/experiment/experiment.ts';
import { planTasks } from '../../src-shared/experiment/plan.ts';
import { nameFor, UNTITLED } from '../../src-shared/experiment/run-name.ts';
import { experimentText } from '../app/experiment-text.ts';
import { offerUndo } from '../app/feedback.ts';
import { openExperiment } from '../app/open-experiment.ts';
import { api, bridge } from '../host/api.ts';
import { fileName, fileOfText } from '../host/base64.ts';
import { hostIsGone } from '../host/browser-bridge.ts';
import { useRequest } from '../host/use-request.ts';
import { useBook } from './book/book-store.ts';
import { checkDraft, issuesOf } from './draft/check-draft.ts';
import type { Draft } from './draft/draft.ts';
import { draftOf } from './draft/from-experiment.ts';
import { inFormWords, isMissing, placeOf } from './draft/issue-words.ts';
import { sideEffects } from './draft/side-effects.ts';
import { contractMark } from './draft/to-experiment.ts';
import { useKeptDraft } from './kept-draft.ts';
import { useUndo } from './use-undo.ts';

const TYPING_PAUSE_MS = 200;

type Edit = ((form: Draft) => string[]) | ((form: Draft) => void);

/** The name that a run takes when the user gives none. */
function automaticName(experiment: Experiment): string {
  const unnamed: Experiment = { ...experiment, name: UNTITLED };
  return nameFor(unnamed, planTasks(unnamed));
}

/** The set-up form: what was typed, what is wrong with it, and what it would cost. */
export const useSetup = defineStore('setup', () => {
  const router = useRouter();
  const draft = useKeptDraft();
  const history = useUndo<Draft>(draft);
  let starting = false;
  let withdrawUndo: (() => void) | undefined;

  const checked = computed(() => checkDraft(draft.value));
  const experiment = computed(() => checked.value.experiment);
  const mark = computed(() => contractMark(draft.value));
  const question = computed(() => {
    const { methods } = draft.value;
    const leftOver = methods.flatMap(({ chosenFor }, i) => (chosenFor === mark.value ? [] : i));
    return experiment.value && { experiment: experiment.value, leftOver };
  });

  // The back end adds what only the methods know: their cost, and what they cannot price.
  const settled = refDebounced(question, TYPING_PAUSE_MS);
  const estimate = useRequest(
    () => settled.value,
    (asked) => api.preview(asked),
  );
  // So that methods stay greyed out while a field is half typed.
  const unavailable = ref<Record<string, string>>({});
  watch(estimate.data, (answer) => (unavailable.value = answer?.unavailable ?? unavailable.value));
  watch(
    () => draft.value.type,
    () => (unavailable.value = {}),
  );

  /** A back end that has stopped has its own notice, and is no fault of the form. */
  const refusal = computed(() => (hostIsGone.value ? undefined : estimate.error.value));
  const issues = computed(() =>
    (experiment.value ? issuesOf(refusal.value) : checked.value.issues).map((issue) => ({
      field: issue.field,
      place: placeOf(issue.field, draft.value),
      message: inFormWords(issue.message),
      isMissing: isMissing(issue),
    })),
  );
  const faults = computed(() => issues.value.filter((issue) => !issue.isMissing));

  function errorAt(field: string): string | undefined {
    return faults.value.find((issue) => issue.field === field)?.message;
  }

  /** The first error of a field or of anything inside it. */
  function errorWithin(field: string): string | undefined {
    const inside = (path: string): boolean =>
      [`${field}[`, `${field}.`].some((start) => path.startsWith(start));
    return errorAt(field) ?? faults.value.find((issue) => inside(issue.field))?.message;
  }

  /** With its left-over methods replaced. */
  async function experimentToRun(): Promise<Experiment> {
    const asked = question.value;
    try {
      if (asked) return (await api.preview(asked)).fitted ?? asked.experiment;
    } catch (error) {
      if (hostIsGone.value) throw error;
      estimate.error.value = error as Error;
    }
    const lines = issues.value.map(({ place, message }) => (place ? `${place}: ` : '') + message);
    throw new Error(lines.join('\n'));
  }

  function tell(text: string, before: Draft): void {
    withdrawUndo?.();
    withdrawUndo = offerUndo(text, () => history.replace(before));
  }

  /**
   * Makes an edit, and says what changed beside the term labelled `edited`, with a way back. The
   * edit may return more to say. If it throws, the form stays as it was.
   */
  function change(edit: Edit, edited?: string, isTyping = false): void {
    const before = draft.value;
    const after = JSON.parse(JSON.stringify(before)) as Draft;
    const notes = [...(edit(after) ?? []), ...sideEffects(before, after, edited)];
    if (isTyping) draft.value = after;
    else history.replace(after);
    if (notes.length > 0) tell(notes.join(' '), before);
  }

  async function replace(fresh: Draft, told: string): Promise<void> {
    const before = draft.value;
    history.replace(fresh);
    await router.push('/setup');
    tell(told, before);
  }

  /** A name that the contract gave goes on following the contract. */
  function load(source: Experiment): Promise<void> {
    if (source.trades) return useBook().load(source);
    const automatic = automaticName(source);
    const isOwn = source.name !== automatic && source.name !== UNTITLED;
    const fresh = draftOf({ ...source, name: isOwn ? source.name : UNTITLED });
    return replace(fresh, `Loaded “${isOwn ? source.name : automatic}”.`);
  }

  async function openFile(): Promise<void> {
    const opened = await openExperiment();
    if (opened) await load(opened);
  }

  async function saveFile(): Promise<void> {
    const valid = await experimentToRun();
    const name = nameFor(valid, planTasks(valid));
    await bridge.saveFile(fileOfText(fileName(name, 'json'), experimentText(valid)));
  }

  async function run(): Promise<void> {
    if (starting) return;
    starting = true;
    try {
      const { id } = await api.run({ experiment: await experimentToRun() });
      withdrawUndo?.();
      await router.push(`/experiments/${id}`);
    } finally {
      starting = false;
    }
  }

  return {
    draft,
    change,
    undo: history.undo,
    redo: history.redo,
    contract: computed(() => checked.value.contract),
    experiment,
    mark,
    name: computed(() => settled.value && automaticName(settled.value.experiment)),
    preview: computed(() => estimate.data.value),
    unavailable,
    issues,
    errorAt,
    errorWithin,
    replace,
    load,
    openFile,
    saveFile,
    run,
  };
});
