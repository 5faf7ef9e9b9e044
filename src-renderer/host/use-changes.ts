import { useEventListener, useThrottleFn } from '@vueuse/core';
import { onAppEvent } from './api.ts';

const AT_MOST_EVERY_MS = 300;

/** Calls `refresh` when an experiment changes, or may have in a terminal while the window was away. */
export function useChanges(
  refresh: () => void,
  matters: (id: number) => boolean = () => true,
): void {
  const throttled = useThrottleFn(refresh, AT_MOST_EVERY_MS, true);
  const onEvent = ({ id }: { id: number }): void => {
    if (matters(id)) void throttled();
  };
  onAppEvent('changed', onEvent);
  onAppEvent('finished', onEvent);
  useEventListener(window, 'focus', () => void throttled());
}
