import { factText } from '../../../src-shared/api/table-views.ts';
import { EXIT, print, printJson, printTable, warn } from '../output.ts';
import { withWorkbench, type CommonOptions } from '../session.ts';
import { chooseNetwork, type NetworkChoice } from './networks.ts';

export function check(id: number, options: CommonOptions & NetworkChoice): Promise<number> {
  return withWorkbench(options, async ({ api }) => {
    const record = await api.show({ id });
    const task = chooseNetwork(record, options);
    const { label, case: where } = record.tasks[task];
    warn(`Checking ${label} (${where}) of experiment ${id}.`);
    const report = await api.checkNetwork({ id, task });
    if (options.json) printJson(report.check);
    else {
      await printTable(report.errors, [report.summary, ...report.facts.map(factText)]);
      for (const table of [report.violations, report.hedge]) {
        print('');
        await printTable(table);
      }
    }
    for (const warning of report.check.warnings) warn(`warning: ${warning}`);
    return EXIT.ok;
  });
}
