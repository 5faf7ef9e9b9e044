import { onScopeDispose, ref, shallowRef, watch, type Ref } from 'vue';

export interface Request<Answer> {
  /** The last answer. It stays while the next is fetched, so nothing flickers. */
  data: Ref<Answer | undefined>;
  error: Ref<Error | undefined>;
  loading: Ref<boolean>;
  refresh: () => void;
}

/**
 * Keeps an answer up to date with a reactive question; an undefined question is not asked. One call
 * is in flight at a time and changes meanwhile collapse into one more, so a dragged slider or a
 * burst of events never queues up work.
 */
export function useRequest<Question, Answer>(
  question: () => Question | undefined,
  ask: (question: Question) => Promise<Answer>,
): Request<Answer> {
  const data = shallowRef<Answer>();
  const error = shallowRef<Error>();
  const loading = ref(false);
  let stale = false;

  async function catchUp(): Promise<void> {
    loading.value = true;
    while (stale) {
      stale = false;
      const asked = question();
      try {
        data.value = asked === undefined ? undefined : await ask(asked);
        error.value = undefined;
      } catch (cause) {
        data.value = undefined;
        error.value = cause instanceof Error ? cause : new Error(String(cause));
      }
    }
    loading.value = false;
  }

  function refresh(): void {
    stale = true;
    if (!loading.value) void catchUp();
  }

  watch(() => JSON.stringify(question()), refresh, { immediate: true });
  onScopeDispose(() => (stale = false));
  return { data, error, loading, refresh };
}
