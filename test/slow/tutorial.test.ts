import { test } from 'vitest';
import { appRoot } from '../../src-main/app-files.ts';
import { followTutorial } from '../packaging/tutorial.ts';
import { temporaryFolder } from '../setup/processes.ts';
import { COMMAND } from '../support/command.ts';

const folder = temporaryFolder();

test('the tutorial runs as it is written', () =>
  followTutorial(appRoot, [process.execPath, COMMAND], folder));
