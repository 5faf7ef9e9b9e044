import { join } from 'node:path';
import { expect, it } from 'vitest';
import { appRoot } from '../../src-main/app-files.ts';
import { startProgram } from '../support/command.ts';

it.skipIf(process.platform === 'win32')('loses nothing to 50 kills at random moments', async () => {
  const { code, stdout, stderr } = await startProgram(process.execPath, [
    join(appRoot, 'scripts', 'soak.ts'),
  ]).ended;
  expect(code, stdout + stderr).toBe(0);
  expect(stdout).toContain('Survived 50 kills');
});
