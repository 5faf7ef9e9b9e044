import { EXIT } from './output.ts';

/** One Ctrl-C comes several times, as the terminal, npm and the launcher each pass it on. */
const ECHO_MS = 2_000;

/** Resolves on Ctrl-C or a request to terminate. Asking again later exits at once. */
export function stopSignal(): Promise<void> {
  return new Promise((resolve) => {
    let first: number | undefined;
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
      process.on(signal, () => {
        first ??= Date.now();
        if (Date.now() - first > ECHO_MS) process.exit(EXIT.interrupted);
        resolve();
      });
    }
  });
}
