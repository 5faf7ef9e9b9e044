import type { RequestOf } from '../../src-shared/api/api-requests.ts';
import type { Api } from '../../src-shared/api/api.ts';
import type { Context } from './context.ts';

export type Handler<Name extends keyof Api> = (
  context: Context,
  request: RequestOf<Name>,
) => ReturnType<Api[Name]> | Awaited<ReturnType<Api[Name]>>;

/** The calls that one module answers. */
export type Handlers<Names extends keyof Api> = { [Name in Names]: Handler<Name> };

type Loaders<Names extends keyof Api> = { [Name in Names]: () => Promise<Handler<Name>> };

function from<Names extends keyof Api>(
  load: () => Promise<{ handlers: Handlers<NoInfer<Names>> }>,
  ...names: Names[]
): Loaders<Names> {
  const loaders = names.map((name) => [name, async () => (await load()).handlers[name]]);
  return Object.fromEntries(loaders) as Loaders<Names>;
}

/** Which module answers each call. One is loaded on first use, so the command starts quickly. */
export const HANDLERS: Loaders<keyof Api> = {
  ...from(() => import('./calls/starting.ts'), 'preview', 'run', 'resume'),
  ...from(
    () => import('./calls/ticket.ts'),
    'livePrice',
    'stopLivePrice',
    'keptTicket',
    'keepTicket',
    'readLevels',
    'markets',
    'saveMarket',
    'removeMarket',
  ),
  ...from(() => import('./calls/risk.ts'), 'valueAtRisk', 'ladder', 'explain', 'exposure'),
  ...from(() => import('./calls/queue.ts'), 'cancel', 'pause', 'queue', 'cluster', 'setCluster'),
  ...from(
    () => import('./calls/history.ts'),
    'list',
    'show',
    'losses',
    'annotate',
    'remove',
    'undoRemove',
  ),
  ...from(
    () => import('./calls/tables.ts'),
    'compare',
    'report',
    'addReferences',
    'exportResults',
    'exportTables',
  ),
  ...from(
    () => import('./calls/reading.ts'),
    'importFile',
    'readExperiment',
    'readPriceHistory',
    'previewPriceHistory',
  ),
  ...from(
    () => import('./calls/networks.ts'),
    'quote',
    'quoteBatch',
    'referenceBatch',
    'networkScope',
    'quoteScenario',
    'quoteScenarios',
    'referenceScenarios',
    'quoteScenarioFile',
    'exportNetwork',
  ),
  ...from(() => import('./calls/opening.ts'), 'openExperiment'),
  ...from(
    () => import('./calls/quotes.ts'),
    'previewSurface',
    'readCurve',
    'readDividends',
    'describeFit',
  ),
  ...from(() => import('./calls/checks.ts'), 'checkNetwork', 'networkChecks'),
  ...from(() => import('./calls/paper.ts'), 'paperPlan', 'paperRun', 'paperTables', 'paperExport'),
  ...from(() => import('./calls/upkeep.ts'), 'diagnostics', 'backup', 'restore'),
};
