// npm's hooks. `install` runs wherever the package lands, and `prepare` only in a checkout:
// after a plain `npm install`, before `npm pack`, and for an install from a git URL.
import { markInstalled } from '../../bin/packages.js';
import { appRoot } from '../app-files.ts';
import { ensurePage, ensureProgram } from './bundles.ts';
import { ensureKernel } from './kernel.ts';

if (process.env.npm_lifecycle_event === 'prepare') {
  if (['ci', 'install'].includes(process.env.npm_command ?? '')) markInstalled(appRoot);
  await ensurePage();
  await ensureProgram();
} else {
  await ensureKernel({ retry: true });
}
