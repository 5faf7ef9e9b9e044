import type {
  BatchRequest,
  QuoteRequest,
  StoredNetwork,
} from '../../src-shared/finance/network.ts';
import {
  asColumns,
  type BulkOptions,
  type CheckOptions,
} from '../../src-shared/finance/scenario.ts';
import type { Scenario } from '../../src-shared/finance/scenario.ts';
import type { FileOptions } from '../scenarios/file.ts';
import { ScenarioPricer } from '../scenarios/pricer.ts';
import { referenceBatch, referenceScenarios } from './reference-batch.ts';

/** What a job process can be asked about a stored network. */
export const networkCalls = {
  networkScope: ({ scope }: ScenarioPricer, _: object) => scope,
  quote: (pricer: ScenarioPricer, request: QuoteRequest) => pricer.quote(request),
  quoteBatch: (pricer: ScenarioPricer, request: BatchRequest) => pricer.quoteBatch(request),
  // A formula on the flat stand-in of a quoted market would be no reference.
  referenceBatch: ({ network }: ScenarioPricer, request: BatchRequest) =>
    network.model ? null : referenceBatch(network.problem, request),
  quoteScenario: (
    pricer: ScenarioPricer,
    { scenario, ...options }: { scenario: Scenario } & CheckOptions,
  ) => pricer.quoteOne(scenario, options),
  quoteScenarios: (pricer: ScenarioPricer, request: { scenarios: Scenario[] } & BulkOptions) =>
    asColumns(pricer.quoteMany(request.scenarios, request)),
  referenceScenarios: (
    { scope, network }: ScenarioPricer,
    request: { scenarios: Scenario[] } & BulkOptions,
  ) => (network.model ? null : referenceScenarios(scope, request.scenarios, request.measures)),
  async quoteScenarioFile(pricer: ScenarioPricer, request: { base64: string } & FileOptions) {
    const { quoteFileContent } = await import('../scenarios/file.ts');
    return quoteFileContent(pricer, Buffer.from(request.base64, 'base64'), request);
  },
};

let loaded: ScenarioPricer | undefined;

/** `json` is the network, or null for the one that this process was last sent. */
export function askNetwork(
  json: string | null,
  name: keyof typeof networkCalls,
  request: unknown,
): unknown {
  if (json !== null) loaded = new ScenarioPricer(JSON.parse(json) as StoredNetwork);
  if (!loaded) throw new Error('The job process holds no network.');
  return networkCalls[name](loaded, request as never);
}
