import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { SetupError } from './processes.js';

const LOCK_POLL_MS = 200;
/** No build takes this long, so an older lock's process id has been reused. */
const LOCK_EXPIRY_MS = 20 * 60_000;

/**
 * A digest of the names and contents of files and folders, less any folder named `build`.
 * @param {string} root
 * @param {string[]} paths from `root`
 * @returns {string}
 */
export function fingerprint(root, paths) {
  const hash = createHash('sha256').update(`${process.platform}-${process.arch}`);
  /** @type {(path: string) => void} */
  const visit = (path) => {
    const file = join(root, path);
    const stats = statSync(file, { throwIfNoEntry: false });
    if (stats?.isFile()) hash.update(`${path}\0${stats.size}\0`).update(readFileSync(file));
    if (!stats?.isDirectory()) return;
    for (const name of readdirSync(file).sort()) if (name !== 'build') visit(`${path}/${name}`);
  };
  paths.forEach(visit);
  return hash.digest('hex');
}

/** @type {(file: string) => string | undefined} */
export const readStamp = (file) => (existsSync(file) ? readFileSync(file, 'utf8') : undefined);

/** @type {(file: string, text: string) => void} */
export const writeStamp = (file, text) => {
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, text);
};

/** @type {(lock: string) => boolean} */
const isAbandoned = (lock) => {
  try {
    const age = Date.now() - statSync(lock).mtimeMs;
    const owner = Number(readFileSync(lock, 'utf8'));
    // The owner writes its id just after making the file.
    if (!owner) return age > LOCK_POLL_MS * 10;
    process.kill(owner, 0);
    return age > LOCK_EXPIRY_MS;
  } catch (error) {
    return /** @type {NodeJS.ErrnoException} */ (error).code === 'ESRCH';
  }
};

/**
 * Calls `build` unless `isFresh`. Of several commands started together, one builds and the rest wait.
 * @param {string} root
 * @param {() => boolean} isFresh
 * @param {() => Promise<void>} build
 * @returns {Promise<void>}
 */
export async function refresh(root, isFresh, build) {
  if (isFresh()) return;
  const lock = join(root, '.setup-lock');
  for (;;) {
    try {
      writeFileSync(lock, String(process.pid), { flag: 'wx' });
      break;
    } catch (error) {
      const { code } = /** @type {NodeJS.ErrnoException} */ (error);
      if (code !== 'EEXIST') throw new SetupError(`cannot write to ${root} (${code})`);
      if (isAbandoned(lock)) rmSync(lock, { force: true });
      else await sleep(LOCK_POLL_MS);
    }
  }
  /** @type {() => void} */
  const release = () => rmSync(lock, { force: true });
  process.once('exit', release);
  try {
    if (!isFresh()) await build();
  } finally {
    process.off('exit', release);
    release();
  }
}
