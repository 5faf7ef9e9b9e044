import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { openWorkbench, type Workbench } from '../src-main/workbench/workbench.ts';

/** On a scratch database and two cores. */
export async function withScratchWorkbench(
  work: (workbench: Workbench) => Promise<void>,
): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'sdbs-bench-'));
  const workbench = openWorkbench({ database: join(folder, 'lab.db'), threads: 2 });
  try {
    await work(workbench);
  } finally {
    await workbench.close();
    rmSync(folder, { recursive: true, force: true });
  }
}
