import { openWorkbench, type Workbench } from '../workbench/workbench.ts';

export interface CommonOptions {
  db?: string;
  json?: boolean;
  redis?: string;
  threads?: number;
}

/** Opens the workbench for one command. Unlike the app, it uses a cluster only when told to. */
export async function withWorkbench<T>(
  { db, redis, threads }: CommonOptions,
  work: (workbench: Workbench) => Promise<T>,
): Promise<T> {
  const workbench = openWorkbench({ database: db, redis: redis ?? null, threads });
  try {
    return await work(workbench);
  } finally {
    await workbench.close();
  }
}
