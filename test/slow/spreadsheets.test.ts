// The exports as a real spreadsheet program reads them.
import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { compare } from '../../src-main/reports/compare.ts';
import { renderTables } from '../../src-main/reports/render.ts';
import { greeks, record } from '../reports/fixtures.ts';
import { temporaryFolder } from '../setup/processes.ts';

const folder = temporaryFolder();
const hasLibreOffice = spawnSync('soffice', ['--version']).status === 0;
const methods = [{ method: 'exact' }, { method: 'mc', label: '=1+1' }];
const run = record({ methods }, [greeks(Math.PI), greeks(3.15)]);

test.runIf(hasLibreOffice).each([
  ['xlsx', '=1+1'],
  ['csv', "'=1+1"],
])('LibreOffice opens the %s export, and a label stays text', async (format, label) => {
  const file = join(folder, `table.${format}`);
  writeFileSync(file, await renderTables([compare([run]).table], format, [run]));
  const profile = `-env:UserInstallation=${pathToFileURL(join(folder, 'profile'))}`;
  const converted = join(folder, format);
  execFileSync('soffice', [
    profile,
    '--headless',
    '--convert-to',
    'csv',
    '--outdir',
    converted,
    file,
  ]);

  const cells = Papa.parse(readFileSync(join(converted, 'table.csv'), 'utf8')).data.flat();
  expect(cells).toContain(label);
  expect(cells.some((cell) => Math.abs(Number(cell) - Math.PI) < 1e-3)).toBe(true);
});
