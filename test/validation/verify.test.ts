import { spawnSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';
import { EDITED } from '../../src-main/workbench/checksums.ts';
import { COMMAND, sdbs } from '../support/command.ts';
import { digits, exchange, tinyNetwork } from '../support/experiments.ts';
import { fileContent, runToEnd, scratch, testWorkbench, textOf } from '../support/workbench.ts';

async function exported(methods = [{ method: 'exact' }, { method: 'mc', paths: 1e3 }]) {
  const lab = scratch();
  const workbench = testWorkbench({ database: lab.database, threads: 1 });
  const record = await runToEnd(workbench, exchange(methods));
  const text = textOf(await workbench.api.exportResults({ ids: [1], format: 'json' }));
  return { ...lab, api: workbench.api, record, text };
}

describe('an export', () => {
  it('is flagged on import where its results or inputs were edited, and only there', async () => {
    const { api, text } = await exported();
    async function flagged(edit) {
      const archive = JSON.parse(text);
      edit(archive.experiments[0], archive);
      const { ids, warnings } = await api.importFile({ file: fileContent(archive) });
      const { results, tags } = await api.show({ id: ids[0] });
      const marked = results.filter((it) => it.warnings?.includes(EDITED)).map((it) => it.label);
      expect([Boolean(warnings), tags.includes('edited')]).toEqual(
        Array(2).fill(marked.length > 0),
      );
      return marked;
    }
    const reversed = (fields) => Object.fromEntries(Object.entries(fields).reverse());
    expect(await flagged((run) => (run.results = run.results.map(reversed)))).toEqual([]);
    expect(await flagged((run) => Object.assign(run, { name: 'B', notes: 'Seen' }))).toEqual([]);
    expect(await flagged((run) => (run.results[1].stderr.price /= 2))).toEqual(['mc']);
    expect(await flagged((run) => (run.tasks[0].problem.market.rate = 0))).toEqual(['exact']);
    expect(await flagged((run) => (run.experiment.seed = 2))).toEqual(['exact', 'mc']);
    expect(await flagged((run) => delete run.checksums)).toEqual(['exact', 'mc']);
    expect(await flagged((run) => [run.tasks, run.results].map((it) => it.pop()))).toEqual([
      'exact',
    ]);
    const released = (run, archive) => (delete run.checksums, (archive.appVersion = '0.1.0'));
    expect(await flagged(released)).toEqual([]);
  });

  it('runs again from standard input, to the same digits', async () => {
    const { text, record, database } = await exported();
    const args = [COMMAND, 'run', '-', '--json', '--db', database];
    const { stdout } = spawnSync(process.execPath, args, { input: text, encoding: 'utf8' });
    expect(digits(JSON.parse(stdout))).toEqual(digits(record));
  });
});

describe('sdbs verify', () => {
  it('finds a stored run the same, and names what was changed in its export', async () => {
    const { api, text, record, write, database } = await exported([
      { method: 'exact' },
      tinyNetwork(5),
    ]);
    const stored = await sdbs('verify', '1', '--json', '--db', database);
    expect([stored.code, JSON.parse(stored.stdout)]).toEqual([0, { same: true, differences: [] }]);
    expect((await api.list({})).total).toBe(1);

    const archive = JSON.parse(text);
    const [run] = archive.experiments;
    run.results[0].delta[1] *= 1 + 1e-8;
    run.results[1].network.models[0][3] += 0.01;
    run.experiment.methods[1].epochs = 5000;
    const edited = await sdbs('verify', write('edited.json', archive), '--json');
    const { same, differences } = JSON.parse(edited.stdout);
    expect([edited.code, same]).toEqual([1, false]);
    expect(differences).toMatchObject([
      { field: 'settings.epochs', stored: 5, rerun: 5000 },
      { field: 'seed' },
      { label: 'exact', field: 'delta[1]', rerun: record.results[0].delta[1] },
      { field: 'network.models[0][3]' },
    ]);
  });
});
