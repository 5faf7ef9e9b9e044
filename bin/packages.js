import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { environmentFor, SetupError, step } from './processes.js';
import { fingerprint, readStamp, refresh, writeStamp } from './stamps.js';

const RUNTIME = '.runtime';

/** @type {(root: string) => Record<string, Record<string, string>>} */
const manifestIn = (root) => JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

/** @type {(root: string) => string} */
const stampIn = (root) => join(root, 'node_modules', '.sdbs-installed');

/** @type {(root: string) => string} */
const lockfileDigest = (root) => fingerprint(root, ['package-lock.json']);

/** @type {(root: string) => void} Records that node_modules matches the lockfile. */
export const markInstalled = (root) => writeStamp(stampIn(root), lockfileDigest(root));

/** @type {(root: string) => boolean} */
const isInstalled = (root) => {
  if (readStamp(stampIn(root)) !== lockfileDigest(root)) return false;
  const manifest = manifestIn(root);
  const names = Object.keys({ ...manifest.dependencies, ...manifest.devDependencies });
  return names.every((name) => existsSync(join(root, 'node_modules', name, 'package.json')));
};

/**
 * Leaves out those flags of the npm above us that would send an install elsewhere, or nowhere.
 * @param {string} node
 * @returns {NodeJS.ProcessEnv}
 */
export function environmentForNpm(node) {
  const inherited = /^npm_config_(global|location|prefix|dry_run|allow_scripts|workspaces?)$/i;
  const variables = Object.entries(environmentFor(node));
  return Object.fromEntries(variables.filter(([name]) => !inherited.test(name)));
}

/**
 * Runs npm on the given Node.
 * @param {string} root
 * @param {string} node
 * @param {string[]} command
 * @returns {Promise<void>}
 */
async function npm(root, node, command) {
  const args = [...command, '--include=dev', '--loglevel=error', '--no-audit', '--no-fund'];
  const options = { cwd: root, env: { ...environmentForNpm(node), SDBS_INSTALLING: '1' } };
  const script = process.env.npm_execpath;
  const succeeded = script?.endsWith('npm-cli.js')
    ? await step(node, [script, ...args], options)
    : await step(['npm', ...args].join(' '), [], { ...options, shell: true });
  if (!succeeded) throw new SetupError(`\`npm ${command.join(' ')}\` failed, as shown above`);
}

/**
 * Brings a checkout's node_modules in line with its lockfile.
 * @param {string} root
 * @returns {Promise<void>}
 */
export async function installPackages(root) {
  const update = ['install', '--no-save'];
  await refresh(
    root,
    () => isInstalled(root),
    async () => {
      console.error('Installing packages...');
      // `npm ci` empties node_modules, which Windows refuses while the Node in it is running.
      const inUse = process.execPath.startsWith(join(root, 'node_modules'));
      await npm(root, process.execPath, inUse ? update : ['ci']);
      // Before Node 20.19, npm leaves out the bundler's native part as too new.
      const node = await fetchNode(root);
      const probe = ['--input-type=module', '--eval', 'import "vite"'];
      if (!(await step(node, probe, { cwd: root, stdio: 'ignore' }))) await npm(root, node, update);
      markInstalled(root);
    },
  );
}

/**
 * Where the app's own Node is, or will be. A checkout has it among its development packages. An
 * installed copy keeps it in a folder of its own: as a dependency, npm would link it into the host
 * project's node_modules/.bin, where it would run the user's own scripts.
 * @param {string} root
 * @returns {string}
 */
export function nodeFolder(root) {
  const inCheckout = join(root, 'node_modules', 'node');
  return existsSync(inCheckout) ? inCheckout : join(root, RUNTIME, 'node_modules', 'node');
}

/**
 * @param {string} root
 * @returns {{ folder: string, path: string, version: string }}
 */
export function findNode(root) {
  const folder = nodeFolder(root);
  const path = join(folder, 'bin', process.platform === 'win32' ? 'node.exe' : 'node');
  return { folder, path, version: manifestIn(root).devDependencies.node };
}

/**
 * Fetches the `node` package if it is missing, and runs its install script if npm skipped that.
 * @param {string} root
 * @returns {Promise<string>} the binary
 */
async function fetchNode(root) {
  const { folder, path, version } = findNode(root);
  if (existsSync(path)) return path;
  console.error(`Installing Node ${version}...`);
  if (!existsSync(join(folder, 'package.json'))) {
    const manifest = { private: true, dependencies: { node: version } };
    writeStamp(join(root, RUNTIME, 'package.json'), JSON.stringify(manifest));
    await npm(join(root, RUNTIME), process.execPath, ['install', '--ignore-scripts']);
  }
  const options = { cwd: folder, env: environmentForNpm(process.execPath) };
  await step(process.execPath, ['installArchSpecificPackage.js'], options);
  if (!existsSync(path)) throw new SetupError(`npm could not install Node ${version}`);
  return path;
}

/**
 * The Node that the app runs on: the major that Electron embeds, and that better-sqlite3 needs.
 * @param {string} root
 * @returns {Promise<{ path: string, version: string }>}
 */
export async function packagedNode(root) {
  const node = findNode(root);
  await refresh(
    root,
    () => node.version === process.versions.node || existsSync(node.path),
    async () => void (await fetchNode(root)),
  );
  return node;
}
