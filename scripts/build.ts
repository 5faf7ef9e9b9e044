// `npm run build`: the kernel, the page and dist/. An installer without the kernel is an error.
import { SetupError } from '../bin/processes.js';
import { ensurePage, ensureProgram } from '../src-main/setup/bundles.ts';
import { ensureKernel } from '../src-main/setup/kernel.ts';

await ensurePage();
await ensureProgram();
if (!(await ensureKernel({ retry: true }))) throw new SetupError('there is no native kernel');
