import { closeSync, copyFileSync, cpSync, existsSync, mkdirSync, mkdtempSync } from 'node:fs';
import { openSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, delimiter, dirname, join } from 'node:path';
import { nodeFolder } from '../../bin/packages.js';
import { environmentFor, step } from '../../bin/processes.js';
import { fingerprint, readStamp, refresh, writeStamp } from '../../bin/stamps.js';
import { appRoot } from '../app-files.ts';
import { packageFolder } from './package-folder.ts';

const SOURCES = 'src-main/kernel';
const BINARY = join('build', 'Release', 'sdbs_kernel.node');
const BUILD_TOOLS = ['c++', 'g++', 'clang++', 'make', 'python3'];

const COMPILER_ADVICE: Partial<Record<NodeJS.Platform, string>> = {
  darwin: 'run `xcode-select --install`',
  win32: "install Python and Visual Studio's C++ build tools with Clang",
  linux: 'install g++, make and python3',
};

/** A folder that holds include/node. The kernel uses only Node-API, so any Node's headers will do. */
function localHeaders(root: string): string | undefined {
  // Windows also needs node.lib, which only node-gyp's own download has.
  if (process.platform === 'win32') return undefined;
  const binaries = join(nodeFolder(root), 'node_modules');
  const packaged = existsSync(binaries) ? readdirSync(binaries) : [];
  return [
    ...packaged.map((name) => join(binaries, name)),
    ...[dirname(process.execPath), ...searchPath()].map((bin) => dirname(bin)),
  ].find((folder) => existsSync(join(folder, 'include', 'node', 'node_api.h')));
}

function searchPath(): string[] {
  return (process.env.PATH ?? '').split(delimiter).filter(Boolean);
}

/** Changes when the user installs a compiler, which is when a failed build deserves another try. */
function toolchain(): string {
  const found = BUILD_TOOLS.filter((tool) => searchPath().some((d) => existsSync(join(d, tool))));
  return [...found, process.env.CXX].join(' ');
}

/**
 * Compiles in a temporary folder, because make cannot handle a space in a path, and so that a
 * running app never loads half a binary.
 */
async function compile(root: string, log: string): Promise<boolean> {
  const stage = mkdtempSync(join(tmpdir(), 'sdbs-kernel-'));
  const output = openSync(log, 'w');
  const copy = (from: string, to: string): void =>
    cpSync(from, join(stage, to), { recursive: true, filter: (f) => basename(f) !== 'build' });
  try {
    copy(join(root, SOURCES), '.');
    copy(packageFolder('node-addon-api', root)!, 'node_modules/node-addon-api');
    const env = environmentFor(process.execPath);
    const headers = localHeaders(root);
    if (headers) {
      const withoutOpenSsl = (file: string): boolean => basename(file) !== 'openssl';
      const to = join(stage, 'node', 'include', 'node');
      cpSync(join(headers, 'include', 'node'), to, { recursive: true, filter: withoutOpenSsl });
      env.npm_config_nodedir = join(stage, 'node');
    }
    const nodeGyp = join(packageFolder('node-gyp', root)!, 'bin', 'node-gyp.js');
    const built = await step(process.execPath, [nodeGyp, 'rebuild', '--jobs', 'max'], {
      cwd: stage,
      env,
      stdio: ['ignore', output, output],
    });
    if (!built) return false;
    const binary = join(root, SOURCES, BINARY);
    copyFileSync(join(stage, BINARY), `${binary}.new`);
    renameSync(`${binary}.new`, binary);
    return true;
  } finally {
    closeSync(output);
    rmSync(stage, { recursive: true, force: true });
  }
}

/**
 * Builds the kernel if it is missing or stale, and says whether there is one. Failure is not fatal,
 * since training can run on TensorFlow.js. It is remembered, so later starts are not slowed.
 */
export async function ensureKernel({ retry = false, root = appRoot } = {}): Promise<boolean> {
  const binary = join(root, SOURCES, BINARY);
  const stamp = join(root, SOURCES, 'build', 'stamp');
  const log = join(root, SOURCES, 'build', 'build.log');
  const digest = fingerprint(root, [SOURCES]);
  const failure = (): string => `failed ${digest} ${toolchain()}`;
  const isBuilt = (): boolean => existsSync(binary) && readStamp(stamp) === digest;

  const build = async (): Promise<void> => {
    console.error('Building the native kernel...');
    mkdirSync(dirname(binary), { recursive: true });
    if (await compile(root, log)) return writeStamp(stamp, digest);
    // A binary built from other sources must not be loaded.
    rmSync(binary, { force: true });
    writeStamp(stamp, failure());
    throw new Error(`see ${log}`);
  };

  try {
    await refresh(root, () => isBuilt() || (!retry && readStamp(stamp) === failure()), build);
  } catch (error) {
    const advice = COMPILER_ADVICE[process.platform] ?? COMPILER_ADVICE.linux;
    console.error(
      `The native kernel could not be built: ${(error as Error).message}\n` +
        'Training will run on TensorFlow.js, which is much slower. ' +
        `For the fast path, ${advice}, then run \`sdbs doctor\`, which tries again.`,
    );
  }
  return isBuilt();
}
