import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { Store } from '../../src-main/store/store.ts';
import { openWorkbench, type Workbench } from '../../src-main/workbench/workbench.ts';
import type { WorkbenchOptions } from '../../src-main/workbench/workbench.ts';
import { startCommand, until } from './command.ts';

/** A folder that lasts as long as the test. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'sdbs-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  const path = (name: string) => join(folder, name);
  const write = (name: string, content: unknown) => {
    const raw = typeof content === 'string' || content instanceof Uint8Array;
    writeFileSync(path(name), raw ? content : JSON.stringify(content));
    return path(name);
  };
  return { folder, path, write, database: path('lab.db') };
}

export function testWorkbench(options: WorkbenchOptions = {}) {
  const workbench = openWorkbench({
    database: options.database ?? scratch().database,
    threads: 2,
    ...options,
  });
  onTestFinished(() => workbench.close());
  return workbench;
}

export function testStore(database: string) {
  const store = new Store(database);
  onTestFinished(() => store.close());
  return store;
}

/** A command that is ended with the test, if it has not ended by then. */
export function testCommand(args: string[], env?: NodeJS.ProcessEnv) {
  const started = startCommand(args, env);
  onTestFinished(async () => {
    started.child.kill('SIGKILL');
    await started.ended;
  });
  return started;
}

export async function settled({ api }: Workbench, id: number) {
  await until(
    `experiment ${id} to end`,
    async () => !(await api.queue()).some((it) => it.id === id),
  );
  return api.show({ id });
}

export async function runToEnd(workbench: Workbench, experiment: unknown) {
  return settled(workbench, (await workbench.api.run({ experiment })).id);
}

export function fileContent(content: unknown, name = 'file.json') {
  const bytes = content instanceof Uint8Array ? content : JSON.stringify(content);
  return { name, base64: Buffer.from(bytes).toString('base64') };
}

export const textOf = (file: { base64: string }) => Buffer.from(file.base64, 'base64').toString();
