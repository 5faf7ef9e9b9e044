import type { Handlers } from '../handlers.ts';

export const handlers: Handlers<'cancel' | 'pause' | 'queue' | 'cluster' | 'setCluster'> = {
  async cancel({ store, queue, placement, emit }, { id }) {
    store.history.summary(id);
    if (await queue.stop(id, 'cancel')) return;
    // An interrupted run may have left work with a cluster.
    const uid = store.runs.cancelIdle(id);
    if (uid === undefined) return;
    emit({ type: 'changed', id });
    await (await placement.cluster())?.withdraw(uid);
  },

  async pause({ store, queue }, { id }) {
    store.history.summary(id);
    await queue.stop(id, 'pause');
  },

  queue: ({ queue }) => queue.entries(),

  cluster: ({ placement }) => placement.status(),

  setCluster({ placement }, { url }) {
    placement.use(url);
    return placement.status();
  },
};
