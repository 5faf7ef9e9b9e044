import { Command, Option } from 'commander';
import { HISTORY_SORTS, PAPER_BUDGETS } from '../../src-shared/api/api.ts';
import {
  DATE_ORDERS,
  DELIMITERS,
  ROW_ORDERS,
  VALUE_KINDS,
} from '../../src-shared/api/price-history-choices.ts';
import * as quotes from '../../src-shared/api/quote-choices.ts';
import { ACROSS, EXPORT_FORMATS, RUN_FORMATS } from '../../src-shared/api/table.ts';
import { hidePasswords } from '../jobs/cluster/redis-url.ts';
import { APP_VERSION } from '../jobs/version.ts';
import { decimal, filled, fraction, listOf, measures, whole } from './arguments.ts';
import { withRiskOptions } from './risk-options.ts';

const id = whole(1);
const choice = (flags: string, help: string, choices: readonly string[]): Option =>
  new Option(flags, help).choices(choices).argParser(caseless(choices));
const json = (): Option => new Option('--json', 'print JSON');
const redis = (help = 'run on the workers of this cluster'): Option =>
  new Option('--redis <url>', help);
const threads = (): Option =>
  new Option('--threads <n>', 'cores to use (default: all)').argParser(whole(1, 1024));
const format = (choices: readonly string[]): Option =>
  choice('--format <format>', "the file's format (default: by its extension)", choices);

const tableOnly = (): Option =>
  new Option('--table-only', 'for LaTeX: the tables alone, to \\input');

function caseless(choices: readonly string[]): (text: string, previous: string) => string {
  const { parseArg } = new Option('--choice').choices(choices);
  return (text, previous) => parseArg!(text.toLowerCase(), previous);
}

/** An action that loads its module, then calls it with the arguments and all options. */
function lazily<Name extends string>(
  load: () => Promise<Record<NoInfer<Name>, (...args: never[]) => Promise<number>>>,
  name: Name,
): (this: Command) => Promise<void> {
  return async function () {
    const action = (await load())[name] as (...args: unknown[]) => Promise<number>;
    process.exitCode = await action(...this.processedArgs, this.optsWithGlobals());
  };
}

function addRunning(program: Command): void {
  program.commandsGroup('Run:');
  program
    .command('ui')
    .description('open the app, as plain "sdbs" does')
    .option('--browser', 'serve the page on 127.0.0.1 instead of opening a window')
    .option('--port <n>', "the page's port (default: any free one)", whole(0, 65_535))
    .option('--no-open', 'print the address without opening a browser')
    .addOption(threads())
    .action(lazily(() => import('./commands/ui.ts'), 'ui'));
  program
    .command('run')
    .description('run an experiment, store it and print its table')
    .argument('<file>', 'an experiment file or a JSON export, or - for standard input')
    .addOption(json())
    .addOption(redis())
    .addOption(threads())
    .action(lazily(() => import('./commands/run.ts'), 'run'));
  program
    .command('resume')
    .description('go on with an unfinished experiment, and try its failed tasks again')
    .argument('<id>', 'an experiment', id)
    .addOption(json())
    .addOption(redis())
    .addOption(threads())
    .action(lazily(() => import('./commands/run.ts'), 'resume'));
  program
    .command('cancel')
    .description('stop an experiment, whichever process runs it')
    .argument('<id>', 'an experiment', id)
    .addOption(redis('also take its parts off this cluster'))
    .action(lazily(() => import('./commands/run.ts'), 'cancel'));
  program
    .command('paper')
    .description("reproduce the paper's tables")
    .option(
      '--table <n>',
      'one of 3 to 9, or several such as 3,6 (default: all)',
      listOf(whole(3, 9)),
    )
    .addOption(choice('--budget <budget>', 'how much to train', PAPER_BUDGETS).default('quick'))
    .option('--dry-run', 'show the cost, and start nothing')
    .option('--yes', 'start the full budget without asking')
    .option('--stored', 'print the tables from earlier runs, and start nothing')
    .option('--no-published', "leave out the paper's own values")
    .option('--out <file>', 'also write the tables to a file', filled)
    .addOption(format(EXPORT_FORMATS.filter((name) => name !== 'json')))
    .addOption(tableOnly())
    .addOption(json())
    .addOption(redis())
    .addOption(threads())
    .action(lazily(() => import('./commands/paper.ts'), 'paper'));
  program
    .command('worker')
    .description("take tasks from a cluster's queue")
    .addOption(redis('the Redis server of the cluster').makeOptionMandatory())
    .addOption(threads())
    .option('--parts <n>', 'parts to run at once, sharing the threads', whole(1, 1024), 1)
    .option('--lease <seconds>', 'silence after which others take its parts', whole(1, 3_600), 10)
    .action(lazily(() => import('./commands/worker.ts'), 'worker'));
}

function withTableOptions(command: Command): Command {
  return command
    .option('--reference <label>', 'the result that errors are measured against')
    .addOption(choice('--show <what>', 'what the table holds', ['values', 'errors', 'both']))
    .option(
      '--digits <n>',
      'significant digits (default: those that the error leaves)',
      whole(1, 17),
    )
    .option('--add-reference', 'compute a missing reference, however long it takes')
    .addOption(choice('--across <what>', 'what the columns are', ACROSS))
    .addOption(
      choice('--methods-as <side>', "CSV's fixed grid, either way round", ['columns', 'rows']),
    );
}

function addResults(program: Command): void {
  program.commandsGroup('Results:');
  program
    .command('list')
    .description('list the stored experiments, newest first')
    .option('--search <words>', 'only those with all of these words')
    .option('--tag <tag>', 'only those with this tag')
    .addOption(choice('--sort <column>', 'in rising order of this', HISTORY_SORTS))
    .addOption(json())
    .action(lazily(() => import('./commands/history.ts'), 'list'));
  withTableOptions(program.command('show'))
    .description("print an experiment's report, or several side by side")
    .argument('<id...>', 'an experiment, or several to compare', listOf(id))
    .addOption(json())
    .action(lazily(() => import('./commands/history.ts'), 'show'));
  withTableOptions(program.command('export'))
    .description('write results, or a whole report, to a file')
    .argument('<id...>', 'an experiment, or several to compare', listOf(id))
    .addOption(format(RUN_FORMATS))
    .addOption(tableOnly())
    .option('--out <file>', 'where to write (default: standard output)', filled)
    .action(lazily(() => import('./commands/transfer.ts'), 'exportResults'));
  withRiskOptions(program.command('risk'))
    .addOption(json())
    .addOption(threads())
    .action(lazily(() => import('./commands/risk.ts'), 'risk'));
  program
    .command('import')
    .description('store a JSON export or a weights file')
    .argument('<file>', 'what "export --format json" or "weights" wrote')
    .addOption(json())
    .action(lazily(() => import('./commands/transfer.ts'), 'importFile'));
  program
    .command('verify')
    .description('run an experiment again, and list what differs')
    .argument('<id|file>', 'a stored experiment, or a JSON export')
    .addOption(json())
    .addOption(redis())
    .addOption(threads())
    .action(lazily(() => import('./commands/verify.ts'), 'verify'));
}

function withNetworkChoice(command: Command): Command {
  return command
    .argument('<id>', 'an experiment with a trained network', id)
    .option('--case <label>', 'which case, when there are several')
    .option('--label <label>', 'which method, when there are several')
    .option('--task <n>', 'or which result, counted from 0', whole(0));
}

function addPricing(program: Command): void {
  program.commandsGroup('Networks and markets:');
  withNetworkChoice(program.command('price'))
    .description('ask a stored network for the price and Greeks')
    .option(
      '--spots <list>',
      "one spot an asset, such as 55,62 (default: today's)",
      listOf(decimal),
    )
    .option('--time <years>', 'years from today (default: 0)', decimal)
    .option(
      '--vols <list>',
      'one vol an asset, for a network trained with ranges',
      listOf(fraction),
    )
    .option('--correlation <rho>', 'for every pair, for a network trained with ranges', fraction)
    .option('--dividends <list>', 'one yield an asset', listOf(fraction))
    .option('--rate <rate>', 'such as 0.03 or 3%', fraction)
    .option('--strike <strike>', 'a fraction, where the contract has fixings', decimal)
    .option('--missed-coupons <n>', "a note's coupons that are owed from memory", whole(0))
    .option('--knocked-in', 'a note has knocked in')
    .option('--measures <list>', 'all, or some such as vega,rho', measures)
    .option('--error-bar', 'add the corrected values with their standard errors, or the bounds')
    .option('--scenarios <file>', 'a CSV or XLSX file with a row for each scenario', filled)
    .option('--out <file>', 'where to write their quotes: .csv, .tsv, .xlsx or .json', filled)
    .option('--sheet <name>', "the workbook's sheet, by name or number", filled)
    .option('--encoding <name>', "the scenario file's, such as utf-8 or shift_jis", filled)
    .addOption(choice('--decimal <mark>', 'how to read 1,234 in it', ['.', ',']))
    .addOption(json())
    .action(lazily(() => import('./commands/networks.ts'), 'price'));
  withNetworkChoice(program.command('check'))
    .description("map a stored network's error, and hedge with its delta")
    .addOption(json())
    .action(lazily(() => import('./commands/check.ts'), 'check'));
  withNetworkChoice(program.command('weights'))
    .description("write a stored network's weights to a file")
    .option('--out <file>', 'where to write (default: standard output)', filled)
    .action(lazily(() => import('./commands/networks.ts'), 'weights'));
  program
    .command('market')
    .description('spots, vols and correlation from a price history')
    .argument('<prices...>', 'CSV or XLSX files, which are joined by date')
    .option(
      '--columns <A,B>',
      'the assets, by name or column number (default: all)',
      listOf(filled),
    )
    .option('--from <date>', 'the first day to use, as 2024-01-31')
    .option('--to <date>', 'the last day to use')
    .option('--periods <n>', 'rows in a year (default: by the dates)', decimal)
    .option('--sheet <A,B>', "a workbook's sheets, by name or number", listOf(filled))
    .option('--field <heading>', 'the price to take of each asset, such as Close')
    .addOption(choice('--values <kind>', 'what the numbers are', VALUE_KINDS))
    .option('--missing <A,B>', 'numbers that stand for no price, such as 0', listOf(decimal))
    .option('--encoding <name>', 'such as utf-8, shift_jis, gbk or windows-1251')
    .addOption(choice('--delimiter <name>', 'what parts the columns', Object.keys(DELIMITERS)))
    .addOption(choice('--decimal <mark>', 'how to read 1,234', ['.', ',']))
    .addOption(choice('--date-order <order>', 'how to read 01/02/2024', DATE_ORDERS))
    .option('--header <line>', "the line of the table's headings", whole(1))
    .option('--date-column <column>', 'a heading, a column number or "none"')
    .option('--ticker-column <column>', 'a heading, a column number or "none"')
    .addOption(choice('--row-order <order>', 'of a file with no dates', ROW_ORDERS))
    .addOption(json())
    .action(lazily(() => import('./commands/market.ts'), 'market'));
}

/** How to read any table of quotes. */
function withQuoteTable(command: Command): Command {
  return command
    .addOption(choice('--unit <unit>', 'of numbers with no percent sign', quotes.QUOTE_UNITS))
    .addOption(choice('--time-unit <unit>', 'of times that are bare numbers', quotes.TIME_UNITS))
    .option('--sheet <name>', "the workbook's sheet, by name or number", filled)
    .option('--encoding <name>', 'such as utf-8 or shift_jis', filled)
    .addOption(choice('--delimiter <name>', 'what parts the columns', Object.keys(DELIMITERS)))
    .addOption(choice('--decimal <mark>', 'how to read 1,234', ['.', ',']))
    .addOption(choice('--date-order <order>', 'how to read 01/02/2027', DATE_ORDERS))
    .addOption(json());
}

function addQuotes(program: Command): void {
  const surface = program
    .command('surface')
    .description('read a grid of vols or an option chain, and fit a local vol to it')
    .argument('<file>', 'a CSV or XLSX file')
    .option('--spot <level>', "the asset's level (default: the file's)", decimal)
    .option('--date <date>', "the day of the quotes (default: the file's newest)", filled)
    .option('--rate <rate>', "such as 3.5% (default: a chain's own, or 0)", fraction)
    .option('--yield <yield>', 'such as 1.5%, where the file gives no forwards', fraction)
    .option('--expiry <time>', 'of a chain that names none', filled)
    .addOption(choice('--exercise <style>', "of a chain's options", quotes.CHAIN_EXERCISES))
    .addOption(choice('--use <quotes>', 'of a chain that has both', quotes.CHAIN_VALUES))
    .addOption(choice('--right <right>', 'of a chain that does not say', ['call', 'put']))
    .option('--root <symbol>', 'the underlying, of a chain with several', filled)
    .addOption(choice('--axis <kind>', "what a grid's strikes are", quotes.STRIKE_AXES))
    .addOption(choice('--rows <kind>', "what a grid's rows are", quotes.GRID_ROWS));
  withQuoteTable(surface).action(lazily(() => import('./commands/quotes.ts'), 'surface'));
  const curve = program
    .command('curve')
    .description('read zero rates, discount factors or par yields as a curve')
    .argument('<file>', 'a CSV or XLSX file')
    .option('--date <date>', "the day of the quotes (default: the file's newest)", filled)
    .addOption(choice('--kind <kind>', 'what the values are', quotes.CURVE_KINDS))
    .addOption(choice('--compounding <how>', 'or how often par yields pay', quotes.COMPOUNDINGS))
    .option('--column <heading>', 'the values to read, where there are several', filled);
  withQuoteTable(curve).action(lazily(() => import('./commands/quotes.ts'), 'curve'));
}

function addUpkeep(program: Command): void {
  program.commandsGroup('Upkeep:');
  program
    .command('doctor')
    .description('check the kernel, the GPU and the database')
    .option('--self-test', 'also price, train, store and read back, in a scratch database')
    .option('--install-gpu', 'first download what an NVIDIA card needs, if there is a usable one')
    .addOption(json())
    .action(lazily(() => import('./commands/upkeep.ts'), 'doctor'));
  program
    .command('backup')
    .description('copy the database to one file, even while it is in use')
    .argument('<file>', 'where to write', filled)
    .action(lazily(() => import('./commands/upkeep.ts'), 'backup'));
  program
    .command('restore')
    .description('replace the database with a backup, keeping the old one beside it')
    .argument('<file>', 'what "backup" wrote')
    .action(lazily(() => import('./commands/upkeep.ts'), 'restore'));
}

export function buildProgram(): Command {
  const program = new Command('sdbs')
    .description('Prices multi-asset options and their Greeks. With no command, opens the app.')
    .version(APP_VERSION)
    .option('--db <path>', "the database (default: the one in the user's data folder)", filled)
    .configureHelp({ showGlobalOptions: true })
    .configureOutput({ outputError: (text, write) => write(hidePasswords(text)) })
    .exitOverride();
  addRunning(program);
  addResults(program);
  addPricing(program);
  addQuotes(program);
  addUpkeep(program);
  return program;
}

/** With no command, "ui" is meant. Commander's own default would also swallow a misspelt one. */
export function withDefaultCommand(args: string[]): string[] {
  const others = args.filter((arg, i) => !/^--db(=|$)/.test(arg) && args[i - 1] !== '--db');
  return others.length === 0 ? ['ui', ...args] : args;
}
