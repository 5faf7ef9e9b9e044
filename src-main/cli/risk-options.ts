import { Option, type Command } from 'commander';
import { DATE_ORDERS, VALUE_KINDS } from '../../src-shared/api/price-history-choices.ts';
import { filled, fraction, listOf, whole } from './arguments.ts';

const repeated = (text: string, before: string[] = []): string[] => [...before, filled(text)];
const choice = (flags: string, help: string, choices: readonly string[]): Option =>
  new Option(flags, help).choices(choices);

export function withRiskOptions(command: Command): Command {
  return command
    .description("a stored run's scenarios, VaR, P&L explained or exposure")
    .argument('<id>', 'a book, or any other experiment', whole(1))
    .option('--scenarios <file>', 'a CSV or XLSX file with a row for each scenario', filled)
    .option('--history <file>', 'a price history, whose returns are the scenarios', repeated)
    .option('--horizon <days>', "the history's rows that a return spans (default: 1)", whole(1))
    .option('--ladder <axis>', 'such as return or "vol shift A=-4%:4%:2%", once or twice', repeated)
    .option('--explain <id>', 'the P&L from this run to a later one, by its causes', whole(1))
    .option('--exposure', 'the netted value at later times')
    .option('--times <list>', "the exposure's years, tenors or dates", listOf(filled))
    .option('--level <level>', 'of the VaR (default: 0.99) or the exposure (0.95)', fraction)
    .addOption(
      choice('--smile <rule>', 'what stays as a spot moves (default: local-vol)', [
        'local-vol',
        'sticky-strike',
      ]),
    )
    .option('--label <label>', 'which method, when there are several')
    .option('--case <label>', 'one case or trade alone')
    .option('--paths <n>', 'for each trade that is sampled, in each market', whole(256))
    .option('--out <file>', 'write the tables: .csv, .tsv, .xlsx, .md or .tex', filled)
    .option('--columns <A,B>', "the history's column for each asset", listOf(filled))
    .option('--from <date>', "the history's first day to use")
    .option('--to <date>', "the history's last day to use")
    .option('--field <heading>', 'the price to take of each asset, such as Close')
    .addOption(choice('--values <kind>', "what the history's numbers are", VALUE_KINDS))
    .addOption(choice('--date-order <order>', 'how to read 01/02/2024', DATE_ORDERS))
    .option('--sheet <name>', "the workbook's sheet, by name or number", filled)
    .option('--encoding <name>', "the file's, such as utf-8 or shift_jis", filled)
    .addOption(choice('--decimal <mark>', 'how to read 1,234 in it', ['.', ',']));
}
