// npm's hooks. `install` runs wherever the package lands, and `prepare` only in a checkout:
// after a plain `npm install`, before `npm pack`, and for an install from a git URL.
import { markInstalled } from '../../bin/packages.js';
import { appRoot } from '../app-files.ts';
import { ensurePage, ensureProgram } from './bundles.ts';
import { ensureKernel } from './kernel.ts';
import { packageFolder } from './package-folder.ts';

const isPacking = ['pack', 'publish'].includes(process.env.npm_command ?? '');

if (process.env.npm_lifecycle_event === 'install') {
  await ensureKernel({ retry: true });
} else if (isPacking || packageFolder('vite')) {
  // There is no bundler after `--omit=dev`, and `npm start` will fetch it.
  if (!isPacking) markInstalled(appRoot);
  await ensurePage();
  await ensureProgram();
}
