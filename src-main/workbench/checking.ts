import type { TaskRef } from '../../src-shared/api/api.ts';
import type { StoredCheck } from '../../src-shared/api/network-check.ts';
import type { Context } from './context.ts';

/** Checks a stored network in a job process, and keeps what it finds. */
export async function runCheck(
  { store, sideJobs, emit }: Context,
  ref: TaskRef,
): Promise<StoredCheck> {
  const check = await sideJobs.call('checkNetwork', store.records.network(ref));
  store.checks.keep(ref, check);
  emit({ type: 'changed', id: ref.id });
  return { task: ref.task, check };
}
