import { isDeepStrictEqual } from 'node:util';
import { describeMarket, describeTerms } from '../../../src-shared/finance/describe.ts';
import { riskMeasuresOf } from '../../../src-shared/finance/measures.ts';
import type { StoredNetwork } from '../../../src-shared/finance/network.ts';
import type { NoteState } from '../../../src-shared/finance/problem.ts';
import type { ExperimentRecord } from '../../../src-shared/finance/results.ts';
import { describeMeasuredError } from '../../../src-shared/finance/scenario-ranges.ts';
import { SCENARIO_FIELDS, type Scenario } from '../../../src-shared/finance/scenario.ts';
import { InputError } from '../../../src-shared/input/input-error.ts';
import type { FileOptions } from '../../scenarios/file.ts';
import { bytesOf } from '../../workbench/file-content.ts';
import { EXIT, print, printJson, warn } from '../output.ts';
import { withWorkbench, type CommonOptions } from '../session.ts';
import { deliver } from '../user-files.ts';

export interface NetworkChoice {
  case?: string;
  label?: string;
  task?: number;
}

const LISTED = 10;

/** The first network that fits. When several do, it says which. */
export function chooseNetwork({ id, results }: ExperimentRecord, choice: NetworkChoice): number {
  const stored = results.flatMap((result, task) => (result.hasNetwork ? { ...result, task } : []));
  if (stored.length === 0) throw new InputError('id', `Experiment ${id} has no trained network.`);
  const fitting = stored.filter((it) =>
    (['case', 'label', 'task'] as const).every((key) => (choice[key] ?? it[key]) === it[key]),
  );
  const describe = (it: (typeof stored)[number]): string =>
    `--case "${it.case}" --label "${it.label}" (--task ${it.task})`;
  if (fitting.length === 0) {
    const choices = stored.slice(0, LISTED).map(describe).join('; ');
    throw new InputError('', `Experiment ${id} has no such network. It has: ${choices}`);
  }
  if (fitting.length > 1)
    warn(`Using the first of ${fitting.length} networks: ${describe(fitting[0])}.`);
  return fitting[0].task;
}

interface PriceOptions
  extends CommonOptions, NetworkChoice, Scenario, FileOptions, Partial<NoteState> {
  scenarios?: string;
  out?: string;
}

function checkCombination(options: PriceOptions): void {
  const isFile = options.scenarios !== undefined;
  const misplaced = isFile
    ? Object.values(SCENARIO_FIELDS)
    : (['out', 'sheet', 'decimal', 'encoding'] as const);
  const given = misplaced.find((name) => options[name] !== undefined);
  if (given === undefined) return;
  const message = isFile
    ? 'cannot go with --scenarios. Give it as a column of the file'
    : 'needs --scenarios';
  throw new InputError(`--${given}`, message);
}

/** A shared network is stored with its first case, but starts from the middle of them all. */
function warnOfCentre({ problem }: StoredNetwork): void {
  warn(
    'warning: Several cases share this network. What you leave out is taken from their centre, ' +
      `not from one case. ${describeTerms(problem)} ${describeMarket(problem.market)}`,
  );
}

export async function price(id: number, options: PriceOptions): Promise<number> {
  checkCombination(options);
  const { ScenarioPricer } = await import('../../scenarios/pricer.ts');
  const { source, network } = await withWorkbench(options, async ({ api }) => {
    const record = await api.show({ id });
    const task = chooseNetwork(record, options);
    const { label, case: caseLabel, problem } = record.tasks[task];
    const json = bytesOf(await api.exportNetwork({ id, task })).toString();
    const network = JSON.parse(json) as StoredNetwork;
    if (network.ranges && !network.model && !isDeepStrictEqual(network.problem, problem))
      warnOfCentre(network);
    return { source: { id, task, case: caseLabel, label }, network };
  });
  const pricer = new ScenarioPricer(network);
  const { errorBar, measures, missedCoupons, knockedIn } = options;
  const state = { missedCoupons, knockedIn };
  const { error } = network;
  if (options.scenarios !== undefined) {
    const { priceFile } = await import('./scenarios.ts');
    await priceFile(pricer, options.scenarios, { ...options, state });
    if (error) warn(describeMeasuredError(error));
    return EXIT.ok;
  }

  const quote = pricer.quoteOne(options, { errorBar, measures: riskMeasuresOf(measures), state });
  if (options.json) printJson({ ...source, ...quote, ...(error && { familyError: error }) });
  else {
    const { printQuote } = await import('./print-quote.ts');
    await printQuote(quote, network.problem.market);
    if (error) print(`\n${describeMeasuredError(error)}`);
  }
  for (const warning of quote.warnings) warn(`warning: ${warning}`);
  return EXIT.ok;
}

export function weights(
  id: number,
  options: CommonOptions & NetworkChoice & { out?: string },
): Promise<number> {
  return withWorkbench(options, async ({ api }) => {
    const task = chooseNetwork(await api.show({ id }), options);
    await deliver(await api.exportNetwork({ id, task }), options);
    return EXIT.ok;
  });
}
