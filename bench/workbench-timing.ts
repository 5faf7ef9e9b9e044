import type { Workbench } from '../src-main/workbench/workbench.ts';

export async function secondsFor(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

/** Gives the experiment's id once it is done, and throws if it ends any other way. */
export function runAndWait(workbench: Workbench, experiment: unknown): Promise<number> {
  return new Promise((resolve, reject) => {
    const unsubscribe = workbench.subscribe((event) => {
      if (event.type !== 'finished') return;
      unsubscribe();
      if (event.status === 'done') resolve(event.id);
      else reject(new Error(`The experiment ended as ${event.status}.`));
    });
    workbench.api.run({ experiment }).catch(reject);
  });
}
