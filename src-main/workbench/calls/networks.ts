import { fileOf } from '../file-content.ts';
import type { Handlers } from '../handlers.ts';

export const handlers: Handlers<'quote' | 'quoteBatch' | 'referenceBatch' | 'exportNetwork'> = {
  async quote({ store, sideJobs }, { id, task, ...request }) {
    const network = store.records.network({ id, task });
    if (request.errorBar) return sideJobs.call('quote', network, request);
    // One point with no sampling is quicker than starting a process.
    const { quote } = await import('../../pricing/sdbs/pricer.ts');
    return quote(network, request);
  },

  quoteBatch: ({ store, sideJobs }, { id, task, ...request }) =>
    sideJobs.call('quoteBatch', store.records.network({ id, task }), request),

  referenceBatch: ({ store, sideJobs }, { id, task, ...request }) =>
    sideJobs.call('referenceBatch', store.records.network({ id, task }).problem, request),

  exportNetwork({ store }, ref) {
    const network = store.records.network(ref);
    const { name } = store.history.summary(ref.id);
    return fileOf(name, 'weights.json', `${JSON.stringify(network)}\n`);
  },
};
