// What bin/sdbs.js runs once it is on the right Node: build what this command needs, then run it.
import { parseArgs } from 'node:util';
import { ensurePage } from './bundles.ts';
import { ensureKernel } from './kernel.ts';

const { positionals, values } = parseArgs({
  strict: false,
  options: {
    db: { type: 'string' },
    help: { type: 'boolean', short: 'h' },
    version: { type: 'boolean', short: 'V' },
  },
});
const [command = 'ui'] = positionals;

if (!values.help && !values.version && command !== 'help') {
  await ensureKernel({ retry: command === 'doctor' });
  if (command === 'ui') await ensurePage();
}
await import('../cli/main.ts');
