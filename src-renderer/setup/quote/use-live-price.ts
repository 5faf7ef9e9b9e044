import { onScopeDispose, ref, shallowRef, watch, type Ref } from 'vue';
import type { Effort, LivePrice } from '../../../src-shared/api/ticket.ts';
import type {
  MarketFields,
  OptionFields,
  Solve,
} from '../../../src-shared/experiment/experiment.ts';
import { solvedProblem } from '../../../src-shared/experiment/solve.ts';
import type { Problem } from '../../../src-shared/finance/problem.ts';
import { api } from '../../host/api.ts';

/** A rough figure is refined once the typing has paused for this long. */
const PAUSE_MS = 250;

export interface Question {
  fields: { market: MarketFields; option: OptionFields; solve?: Solve };
  problem: Problem;
}

/** An answer with the problem that it is for, any solved value in place. The form may have moved on. */
export type Quoted = LivePrice & { problem: Problem };

export interface Live {
  quoted: Ref<Quoted | undefined>;
  error: Ref<Error | undefined>;
  /** What is being worked on. While it is `instant`, `quoted` is of the form as it was. */
  effort: Ref<Effort | undefined>;
  refine: () => void;
  stop: () => void;
}

/** Keeps a price up to date with the form. Work of more than a few seconds waits to be asked for. */
export function useLivePrice(question: () => Question | undefined): Live {
  const quoted = shallowRef<Quoted>();
  const error = shallowRef<Error>();
  const effort = ref<Effort>();
  let latest = 0;
  let pause: ReturnType<typeof setTimeout> | undefined;

  async function ask(wanted: Effort): Promise<void> {
    const asked = question();
    if (!asked) return;
    const { problem, fields } = asked;
    const own = ++latest;
    clearTimeout(pause);
    effort.value = wanted;
    const outcome = await api
      .livePrice({ ...fields, effort: wanted })
      .catch((cause: Error) => cause);
    if (own !== latest) return;
    effort.value = undefined;
    error.value = outcome instanceof Error ? outcome : undefined;
    const answer = outcome instanceof Error ? null : outcome;
    // When refining fails, the rough figure still stands.
    if (answer || wanted === 'instant') {
      quoted.value = answer
        ? { ...answer, problem: solvedProblem({ problem, solve: fields.solve }, answer.valuation) }
        : undefined;
    }
    if (answer?.rough?.next !== 'refined') return;
    effort.value = 'refined';
    pause = setTimeout(() => void ask('refined'), PAUSE_MS);
  }

  function stop(): void {
    latest++;
    clearTimeout(pause);
    if (effort.value) api.stopLivePrice().catch(() => undefined);
    effort.value = undefined;
  }

  watch(
    () => JSON.stringify(question()?.fields),
    (fields) => {
      if (fields) return void ask('instant');
      stop();
      quoted.value = error.value = undefined;
    },
    { immediate: true },
  );
  onScopeDispose(stop);
  const refine = (): void => void ask(quoted.value?.rough?.next ?? 'instant');
  return { quoted, error, effort, refine, stop };
}
