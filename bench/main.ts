// `npm run bench -- [NAME...]`. Each benchmark gets a process of its own, one after another.
import { spawnSync } from 'node:child_process';
import { availableParallelism, cpus } from 'node:os';
import { pathToFileURL } from 'node:url';

const USUAL: Record<string, string> = {
  kernel: 'kernel.ts',
  assets: 'assets.ts',
  pricer: 'pricer.ts',
  scenarios: 'scenarios.ts',
  baselines: 'baselines.ts',
  quadrature: 'quadrature.ts',
  'monte-carlo': 'monte-carlo.ts',
  lsm: 'lsm.ts',
  surfaces: 'surfaces.ts',
  'local-vol': 'local-vol.ts',
  coverage: 'coverage.ts',
  grids: 'grids.ts',
  'model-grids': 'model-grids.ts',
  'accuracy-time': 'accuracy-time.ts',
  tolerance: 'tolerance.ts',
  peers: 'peers/compare.ts',
  store: 'store.ts',
  ticket: 'ticket.ts',
  redraw: '../test/e2e/redraw.ts',
  cluster: 'cluster.ts',
};
/** These take many minutes, so they run only by name. */
const LONG: Record<string, string> = {
  tuned: 'tuned.ts',
  europeans: 'europeans.ts',
  fifty: 'fifty.ts',
  'grid-errors': 'grid-errors.ts',
  families: 'families.ts',
  'max-calls': 'max-calls.ts',
  bermudans: 'bermudans.ts',
  notes: 'notes.ts',
  smiles: 'smiles.ts',
  check: 'check.ts',
  books: 'books.ts',
  'book-var': 'book-var.ts',
  exposure: 'exposure.ts',
  'dated-families': 'dated-families.ts',
};

const files = { ...USUAL, ...LONG };
const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(USUAL);
const unknown = names.find((name) => !Object.hasOwn(files, name));
if (unknown !== undefined) {
  console.error(
    `There is no benchmark "${unknown}". Choose from ${Object.keys(files).join(', ')}.`,
  );
  process.exit(2);
}

console.log(`${cpus()[0].model}, ${availableParallelism()} cores, Node ${process.version}`);
for (const name of names) {
  console.log(`\n== ${name} ==`);
  const url = new URL(files[name], pathToFileURL(import.meta.filename)).href;
  const code = `await (await import(${JSON.stringify(url)})).run()`;
  const { status } = spawnSync(process.execPath, ['--input-type=module', '--eval', code], {
    stdio: 'inherit',
  });
  if (status !== 0) process.exitCode = 1;
}
