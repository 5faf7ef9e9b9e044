import { parseMarket, parseProblem } from '../../../src-shared/experiment/experiment-schema.ts';
import { checkSolve, solveSchema } from '../../../src-shared/experiment/solve.ts';
import { lenientParser } from '../../../src-shared/input/lenient-parser.ts';
import { bytesOf } from '../file-content.ts';
import type { Handlers } from '../handlers.ts';

type Calls =
  | 'livePrice'
  | 'stopLivePrice'
  | 'keptTicket'
  | 'keepTicket'
  | 'readLevels'
  | 'markets'
  | 'saveMarket'
  | 'removeMarket';

const parseSolve = lenientParser(solveSchema);

export const handlers: Handlers<Calls> = {
  livePrice({ livePricer, queue, threads }, { effort, solve: written, ...fields }) {
    const problem = parseProblem(fields);
    const solve = written === undefined ? undefined : parseSolve(written, 'solve');
    if (solve) checkSolve(solve, [problem]);
    // Only work that the user asked for takes every core, and only while no run has them.
    const cores = effort === 'full' && !queue.busy ? threads : 1;
    return livePricer.price(problem, effort, { threads: cores, allThreads: threads }, solve);
  },

  stopLivePrice: ({ livePricer }) => livePricer.stop(),

  keptTicket: ({ store }) => store.setting('ticket'),

  keepTicket: ({ store }, { ticket }) => store.setSetting('ticket', ticket),

  async readLevels(_, { files, options, ...wanted }) {
    const { readLevels } = await import('../../price-history/levels.ts');
    const contents = files.map((file) => ({ name: file.name, bytes: bytesOf(file) }));
    return readLevels(contents, wanted, options);
  },

  markets: ({ store }) => store.markets.list(),

  saveMarket: ({ store }, { name, market }) => store.markets.save(name, parseMarket(market)),

  removeMarket: ({ store }, { name }) => store.markets.remove(name),
};
