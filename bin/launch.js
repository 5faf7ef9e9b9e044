// bin/ is JavaScript because it runs first, on a Node that may be too old for TypeScript.
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { installPackages, packagedNode } from './packages.js';
import { environmentFor, followParent, run, SetupError } from './processes.js';

const root = dirname(dirname(fileURLToPath(import.meta.url)));

/**
 * Runs a TypeScript file on the packaged Node, after installing whatever is missing.
 * @param {string} entry from the project's root
 * @param {number} consumed how many leading arguments are not the entry's
 * @param {{ isHook?: boolean }} options a hook leaves alone any packages that npm has put there
 * @returns {Promise<void>}
 */
export async function launch(entry, consumed = 0, { isHook = false } = {}) {
  const startedByNpm = process.env.npm_package_json === join(root, 'package.json');
  followParent(startedByNpm);
  // npm moves to the project's folder, but the user's paths start from where they stand.
  if (startedByNpm && process.env.npm_lifecycle_event === 'start' && process.env.INIT_CWD) {
    process.chdir(process.env.INIT_CWD);
  }
  // An installed copy has only dist/, since Node strips no types under node_modules.
  const isCheckout = existsSync(join(root, entry));
  try {
    const hasPackages = existsSync(join(root, 'node_modules', 'zod'));
    if (isCheckout && !(isHook && hasPackages)) await installPackages(root);
    const node = await packagedNode(root);
    if (process.versions.node !== node.version) {
      const env = { ...environmentFor(node.path), SDBS_PARENT_PID: String(process.pid) };
      process.exit(await run(node.path, process.argv.slice(1), { env, stdio: 'inherit' }));
    }
    process.argv.splice(2, consumed);
    const file = isCheckout ? entry : join('dist', entry.replace(/\.ts$/, '.js'));
    await import(pathToFileURL(join(root, file)).href);
  } catch (error) {
    if (!(error instanceof SetupError)) throw error;
    console.error(`sdbs: ${error.message}`);
    process.exit(1);
  }
}
