import { z } from 'zod';
import {
  API_LIMITS,
  batchRequestSchema,
  parseStrictly,
  quoteRequestSchema,
} from '../../src-shared/api/api-requests.ts';
import {
  bulkOptions,
  checkOptions,
  scenarioSchema,
} from '../../src-shared/api/scenario-requests.ts';
import type {
  BatchQuote,
  BatchRequest,
  Quote,
  QuoteRequest,
} from '../../src-shared/finance/network.ts';
import type { Market } from '../../src-shared/finance/market.ts';
import { problemOf } from '../../src-shared/finance/network.ts';
import type { FlatProblem } from '../../src-shared/finance/problem.ts';
import type { BulkOptions, CheckedQuote, CheckOptions } from '../../src-shared/finance/scenario.ts';
import type { NetworkScope, Scenario, ScenarioQuote } from '../../src-shared/finance/scenario.ts';
import { InputError } from '../../src-shared/input/input-error.ts';
import { readJson } from '../files/json.ts';
import { parseNetwork } from '../pricing/sdbs/network-schema.ts';
import { ScenarioPricer } from '../scenarios/pricer.ts';
import { bytesIn } from './arguments.ts';

/** A trained network. It holds no thread or process, so there is nothing to close. */
export interface Pricer {
  /** What it was trained on. Curves and surfaces stand here as flat numbers, at the money and at maturity. */
  readonly problem: FlatProblem;
  /** The market as it was quoted. */
  readonly market: Market;
  /** The price and Greeks at one point: by default today, at the problem's own spots. */
  quote(request?: Partial<QuoteRequest>): Quote;
  /** Prices and deltas at many points, today unless `times` is given. Far quicker than a loop. */
  quoteBatch(request: Omit<BatchRequest, 'times'> & { times?: number[] }): BatchQuote;
  /** What a scenario may move, and for a family its ranges and measured error. */
  readonly scope: NetworkScope;
  /** Every value in one scenario, and with `errorBar` its check in that scenario's own market. */
  quoteScenario(scenario: Scenario, options?: CheckOptions): CheckedQuote;
  /** A quote for each scenario: by default its price, delta, vega and `outside` mark. */
  quoteScenarios(scenarios: Scenario[], options?: BulkOptions): ScenarioQuote[];
}

const oneScenario = z.object({ scenario: scenarioSchema, options: z.strictObject(checkOptions) });
const manyScenarios = z.object({
  scenarios: z.array(scenarioSchema),
  options: z.strictObject(bulkOptions),
});

function parsed(content: unknown): unknown {
  if (typeof content === 'string' && !content.includes('{')) {
    throw new InputError('content', 'must be what a weights file holds, not its name');
  }
  const bytes = bytesIn(content);
  return bytes ? readJson(bytes, API_LIMITS.archiveBytes) : content;
}

/**
 * Opens the content of a weights file: its text, its bytes, or the object that it holds.
 *
 * @example
 * const pricer = loadNetwork(readFileSync('pricer.json'));
 * const { price, delta } = pricer.quote({ spots: [62, 59], time: 0.25 });
 */
export function loadNetwork(content: string | Uint8Array | ArrayBuffer | object): Pricer {
  // A copy, so that nothing the caller does to its own object changes a later quote.
  const network = structuredClone(parseNetwork(parsed(content)));
  const oneSchema = quoteRequestSchema.partial({ spots: true });
  const manySchema = batchRequestSchema.partial({ times: true });
  const pricer = new ScenarioPricer(network);
  return {
    problem: structuredClone(network.problem),
    market: structuredClone(problemOf(network).market),
    scope: structuredClone(pricer.scope),
    quoteScenario(scenario, options = {}) {
      const checked = parseStrictly(oneScenario, { scenario, options });
      return structuredClone(pricer.quoteOne(checked.scenario, checked.options));
    },
    quoteScenarios(scenarios, options = {}) {
      const checked = parseStrictly(manyScenarios, { scenarios, options });
      return pricer.quoteMany(checked.scenarios, checked.options);
    },
    quote(request = {}) {
      const { spots = [...network.problem.market.spots], ...rest } = parseStrictly(
        oneSchema,
        request,
      );
      return pricer.quote({ spots, ...rest });
    },
    quoteBatch(request) {
      const { times = [0], ...rest } = parseStrictly(manySchema, request);
      return pricer.quoteBatch({ times, ...rest });
    },
  };
}
