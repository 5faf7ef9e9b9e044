import type { Handlers } from '../handlers.ts';

export const handlers: Handlers<'list' | 'show' | 'losses' | 'annotate' | 'remove' | 'undoRemove'> =
  {
    list: ({ store }, query) => store.history.list(query),

    async show({ store }, { id }) {
      const { withSummaries } = await import('../../reports/summaries.ts');
      return withSummaries(store.records.get(id), store.references.of(id));
    },

    losses: ({ store }, ref) => store.records.losses(ref),

    annotate({ store, emit }, { id, ...changes }) {
      store.history.annotate(id, changes);
      emit({ type: 'changed', id });
    },

    async remove({ store, queue, emit }, { ids }) {
      for (const id of ids) store.history.summary(id);
      // Paused rather than cancelled, so that an undo brings back a run that can go on.
      const live = queue.entries().filter(({ id }) => ids.includes(id));
      await Promise.all(live.map(({ id }) => queue.stop(id, 'pause')));
      store.history.remove(ids);
      for (const id of ids) emit({ type: 'changed', id });
    },

    undoRemove({ store, emit }, { ids }) {
      store.history.undoRemove(ids);
      for (const id of ids) emit({ type: 'changed', id });
    },
  };
