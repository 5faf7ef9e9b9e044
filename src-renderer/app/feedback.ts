import { createDiscreteApi, NButton } from 'naive-ui';
import { h } from 'vue';
import { libraryTheme } from './theme.ts';

const READING_MS = 10_000;
const ABOVE_FOOTER = '56px';

const { message, dialog } = createDiscreteApi(['message', 'dialog'], {
  configProviderProps: libraryTheme,
  messageProviderProps: {
    placement: 'bottom',
    max: 3,
    keepAliveOnHover: true,
    containerStyle: { bottom: ABOVE_FOOTER },
  },
});

export function notify(text: string): void {
  message.success(() => h('span', { role: 'status' }, text));
}

export function warn(text: string): void {
  message.warning(() => h('span', { role: 'status', class: 'lines' }, text), {
    closable: true,
    duration: 2 * READING_MS,
  });
}

export function reportError(error: unknown): void {
  const text = error instanceof Error ? error.message : String(error);
  message.error(() => h('span', { role: 'alert', class: 'lines' }, text), {
    closable: true,
    duration: READING_MS,
  });
}

/** Says what was done, with a button that takes it back. Returns a way to withdraw the offer. */
export function offerUndo(text: string, undo: () => unknown): () => void {
  const onClick = (): unknown => {
    shown.destroy();
    return undo();
  };
  const button = (): ReturnType<typeof h> =>
    h(NButton, { text: true, type: 'primary', onClick: () => attempt(onClick) }, () => 'Undo');
  const shown = message.info(() => h('span', { role: 'status', class: 'row' }, [text, button()]), {
    closable: true,
    duration: READING_MS,
  });
  return () => shown.destroy();
}

/** Runs an action that Vue did not call, and so would not report the failure of. */
export function attempt(action: () => unknown): void {
  Promise.resolve().then(action).catch(reportError);
}

export function confirm(title: string, content: string, action: string): Promise<boolean> {
  return new Promise((resolve) => {
    dialog.warning({
      title,
      content,
      positiveText: action,
      negativeText: 'Not now',
      onPositiveClick: () => resolve(true),
      onAfterLeave: () => resolve(false),
    });
  });
}
