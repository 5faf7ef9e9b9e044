import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { SetupError, step } from '../../bin/processes.js';
import { fingerprint, readStamp, refresh, writeStamp } from '../../bin/stamps.js';
import { appRoot } from '../app-files.ts';
import { packageFolder } from './package-folder.ts';

interface Bundle {
  name: string;
  sources: string[];
  /** Folders of dist/. */
  outputs: string[];
  /** Each is a package, its script, and the arguments. */
  commands: string[][];
}

const PAGE: Bundle = {
  name: 'page',
  sources: ['src-renderer', 'src-shared', 'examples', 'vite.config.ts'],
  outputs: ['renderer'],
  commands: [['vite', 'bin/vite.js', 'build', '--logLevel', 'error']],
};

/** JavaScript for the places where TypeScript does not run: node_modules and Electron. */
const PROGRAM: Bundle = {
  name: 'program',
  sources: ['bin', 'src-main', 'src-shared', 'tsconfig.build.json', 'vite.preload.config.ts'],
  outputs: ['bin', 'src-main', 'src-shared', 'preload'],
  commands: [
    ['typescript', 'bin/tsc', '--project', 'tsconfig.build.json'],
    ['vite', 'bin/vite.js', 'build', '--logLevel', 'error', '--config', 'vite.preload.config.ts'],
  ],
};

/** False in an installed copy, which comes with dist/ and without its sources. */
export const isCheckout: boolean = existsSync(join(appRoot, 'src-renderer'));

async function ensure(bundle: Bundle): Promise<void> {
  if (!isCheckout) return;
  const stamp = join(appRoot, 'dist', `.${bundle.name}-stamp`);
  const digest = fingerprint(appRoot, [...bundle.sources, 'package-lock.json']);
  const outputs = bundle.outputs.map((folder) => join(appRoot, 'dist', folder));
  const isFresh = (): boolean => readStamp(stamp) === digest && outputs.every(existsSync);

  await refresh(appRoot, isFresh, async () => {
    console.error(`Building the ${bundle.name}...`);
    for (const old of [stamp, ...outputs]) rmSync(old, { recursive: true, force: true });
    for (const [tool, script, ...args] of bundle.commands) {
      const folder = packageFolder(tool);
      if (!folder) throw new SetupError(`${tool} is not installed: run \`npm ci\``);
      const env = { ...process.env, NODE_ENV: 'production' };
      if (!(await step(process.execPath, [join(folder, script), ...args], { cwd: appRoot, env }))) {
        throw new SetupError(`the ${bundle.name} could not be built, as shown above`);
      }
    }
    writeStamp(stamp, digest);
  });
}

export const ensurePage = (): Promise<void> => ensure(PAGE);
export const ensureProgram = (): Promise<void> => ensure(PROGRAM);
