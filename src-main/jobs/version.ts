import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { appRoot } from '../app-files.ts';

/** Stored with each experiment, and compared between a cluster's machines. */
export const APP_VERSION: string = JSON.parse(
  readFileSync(join(appRoot, 'package.json'), 'utf8'),
).version;
