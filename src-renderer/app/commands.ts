import { useEventListener } from '@vueuse/core';
import { ref } from 'vue';
import { useRouter } from 'vue-router';
import type { MenuCommand } from '../../src-shared/api/api.ts';
import { importResults } from '../history/actions.ts';
import { onAppEvent } from '../host/api.ts';
import { useBook } from '../setup/book/book-store.ts';
import { useSetup } from '../setup/setup-store.ts';
import { attempt } from './feedback.ts';

type Command = MenuCommand | 'search' | 'help' | 'undo' | 'redo';

interface Shortcut {
  command: Command;
  does: string;
  modifier?: 'Ctrl' | 'Alt';
  shift?: boolean;
  key: string;
  /** The one page on which it works. Elsewhere, and in a dialog, the keys are the browser's. */
  page?: string;
}

export const SHORTCUTS: Shortcut[] = [
  { command: 'run', does: 'Run the set-up', modifier: 'Ctrl', key: 'Enter' },
  { command: 'open', does: 'Open an experiment file', modifier: 'Ctrl', key: 'O' },
  { command: 'save', does: 'Save the set-up as a file', modifier: 'Ctrl', key: 'S' },
  { command: 'undo', does: 'Undo in the set-up', modifier: 'Ctrl', key: 'Z', page: '/setup' },
  { command: 'redo', does: 'Redo in the set-up', modifier: 'Ctrl', key: 'Y', page: '/setup' },
  {
    command: 'redo',
    does: 'Redo in the set-up',
    modifier: 'Ctrl',
    shift: true,
    key: 'Z',
    page: '/setup',
  },
  { command: 'import', does: 'Import results or weights', modifier: 'Ctrl', key: 'I' },
  { command: 'new', does: 'Set-up', modifier: 'Alt', key: '1' },
  { command: 'history', does: 'History', modifier: 'Alt', key: '2' },
  { command: 'paper', does: 'The paper', modifier: 'Alt', key: '3' },
  { command: 'settings', does: 'Settings', modifier: 'Alt', key: '4' },
  { command: 'search', does: 'Search the history', key: '/' },
  { command: 'help', does: 'Show these shortcuts', key: '?' },
];

export const shortcutsShown = ref(false);

const onMac = navigator.userAgent.includes('Mac');

export function keysOf({ modifier, shift, key }: Shortcut): string[] {
  if (!modifier) return [key];
  return [onMac ? { Ctrl: '⌘', Alt: '⌥' }[modifier] : modifier, ...(shift ? ['Shift'] : []), key];
}

function matches(event: KeyboardEvent, { modifier, shift = false, key }: Shortcut): boolean {
  const control = event.ctrlKey || event.metaKey;
  const typing = event.target instanceof Element && event.target.matches('input, textarea, select');
  switch (modifier) {
    case 'Ctrl':
      return (
        control &&
        !event.altKey &&
        event.shiftKey === shift &&
        event.key.toLowerCase() === key.toLowerCase()
      );
    case 'Alt':
      // By position, since Option changes the character. On some Mac layouts that character is wanted.
      return event.altKey && !control && event.code === `Digit${key}` && !(onMac && typing);
    default:
      return !control && !event.altKey && !typing && event.key === key;
  }
}

/** Carries out keyboard shortcuts and the native menu's commands. */
export function useCommands(): void {
  const router = useRouter();
  const setup = useSetup();
  const book = useBook();
  const formInView = (): typeof setup | typeof book | undefined =>
    ({ '/setup': setup, '/book': book })[router.currentRoute.value.path];
  const actions: Record<Command, () => unknown> = {
    // A set-up that is not on screen is shown, not started.
    run: () => formInView()?.run() ?? router.push('/setup'),
    open: () => setup.openFile(),
    save: () => (formInView() ?? setup).saveFile(),
    undo: () => setup.undo(),
    redo: () => setup.redo(),
    import: () => importResults(router),
    new: () => router.push('/setup'),
    history: () => router.push('/history'),
    paper: () => router.push('/paper'),
    settings: () => router.push('/settings'),
    search: async () => {
      await router.push('/history');
      document.querySelector<HTMLElement>('input[type=search]')?.focus();
    },
    help: () => (shortcutsShown.value = true),
  };

  onAppEvent('menu', ({ command }) => attempt(actions[command]));
  useEventListener(window, 'keydown', (event) => {
    const shortcut = SHORTCUTS.find((candidate) => matches(event, candidate));
    if (!shortcut) return;
    const inDialog = event.target instanceof Element && event.target.closest('[role=dialog]');
    if (shortcut.page && (inDialog || shortcut.page !== router.currentRoute.value.path)) return;
    event.preventDefault();
    if (!event.repeat) attempt(actions[shortcut.command]);
  });
}
