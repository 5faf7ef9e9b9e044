import { parseMarket, parseProblem } from '../../../src-shared/experiment/experiment-schema.ts';
import type { Handlers } from '../handlers.ts';

type Calls =
  | 'livePrice'
  | 'stopLivePrice'
  | 'keptTicket'
  | 'keepTicket'
  | 'markets'
  | 'saveMarket'
  | 'removeMarket';

export const handlers: Handlers<Calls> = {
  livePrice({ livePricer, queue, threads }, { effort, ...fields }) {
    // Only work that the user asked for takes every core, and only while no run has them.
    const cores = effort === 'full' && !queue.busy ? threads : 1;
    return livePricer.price(parseProblem(fields), effort, { threads: cores, allThreads: threads });
  },

  stopLivePrice: ({ livePricer }) => livePricer.stop(),

  keptTicket: ({ store }) => store.setting('ticket'),

  keepTicket: ({ store }, { ticket }) => store.setSetting('ticket', ticket),

  markets: ({ store }) => store.markets.list(),

  saveMarket: ({ store }, { name, market }) => store.markets.save(name, parseMarket(market)),

  removeMarket: ({ store }, { name }) => store.markets.remove(name),
};
