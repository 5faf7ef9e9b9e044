import { spawn } from 'node:child_process';
import { constants } from 'node:os';
import { delimiter, dirname } from 'node:path';

/** @type {NodeJS.Signals[]} */
const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'];
const PARENT_POLL_MS = 200;
const ORPHAN_GRACE_MS = 10_000;
/** The options that every supported Node knows, and that mean the same for our code. */
const PORTABLE_OPTIONS = /--(max[-_]old[-_]space[-_]size[= ]\d+|use-openssl-ca)\b/g;

/** Something could not be installed or built. Shown without a stack. */
export class SetupError extends Error {
  /** @override */
  name = 'SetupError';
}

/** @type {(signal: NodeJS.Signals) => number} The exit status that a shell would report. */
const statusFor = (signal) => 128 + constants.signals[signal];

/**
 * Waits for a child and passes stop signals on to it.
 * @param {import('node:child_process').ChildProcess} child
 * @returns {Promise<{ status: number, stoppedBy?: NodeJS.Signals }>}
 */
export function supervise(child) {
  /** @type {NodeJS.Signals | undefined} */
  let stoppedBy;
  /** @type {(signal: NodeJS.Signals) => void} */
  const pass = (signal) => {
    stoppedBy = signal;
    // A Windows console gives Ctrl-C to the child itself, and kill() there cannot be caught.
    if (process.platform !== 'win32' || signal === 'SIGTERM') child.kill(signal);
  };
  for (const signal of STOP_SIGNALS) process.on(signal, pass);
  return new Promise((resolve, reject) => {
    child.on('error', (error) => reject(new SetupError(error.message)));
    child.on('exit', (code, signal) => {
      resolve({ status: signal ? statusFor(signal) : (code ?? 1), stoppedBy });
    });
  }).finally(() => STOP_SIGNALS.forEach((signal) => process.off(signal, pass)));
}

/**
 * Runs a program in this one's place, and gives its exit status.
 * @param {string} command
 * @param {string[]} args
 * @param {import('node:child_process').SpawnOptions} options
 * @returns {Promise<number>}
 */
export async function run(command, args, options) {
  return (await supervise(spawn(command, args, options))).status;
}

/**
 * Runs one step of a longer job, and says whether it succeeded. A stop signal ends the whole job.
 * Output goes to standard error by default, which keeps `--json` clean.
 * @param {string} command
 * @param {string[]} args
 * @param {import('node:child_process').SpawnOptions} options
 * @returns {Promise<boolean>}
 */
export async function step(command, args, options = {}) {
  const child = spawn(command, args, { stdio: ['ignore', 2, 2], ...options });
  const { status, stoppedBy } = await supervise(child);
  if (stoppedBy) process.exit(statusFor(stoppedBy));
  return status === 0;
}

/**
 * This process's environment, less the NODE_OPTIONS that were meant for the user's own program.
 * Another Node may refuse to start on them, and their loaders and debuggers have no place in ours.
 * @returns {NodeJS.ProcessEnv}
 */
export function guestEnvironment() {
  const { NODE_OPTIONS = '', ...env } = process.env;
  return { ...env, NODE_OPTIONS: NODE_OPTIONS.match(PORTABLE_OPTIONS)?.join(' ') };
}

/**
 * This process's environment, with `node` on the PATH meaning the given binary.
 * @param {string} node
 * @returns {NodeJS.ProcessEnv}
 */
export function environmentFor(node) {
  const env = node === process.execPath ? process.env : guestEnvironment();
  const name = Object.keys(env).find((key) => key.toUpperCase() === 'PATH') ?? 'PATH';
  return { ...env, [name]: dirname(node) + delimiter + (env[name] ?? '') };
}

/**
 * Stops this process when the launcher above it dies, as no signal passes on a kill -9.
 * A shell is not a launcher, so `nohup sdbs ... &` lives on.
 * @param {boolean} parentIsLauncher true to follow a parent that did not set SDBS_PARENT_PID
 * @param {() => void} stop
 * @returns {void}
 */
export function followParent(parentIsLauncher, stop = () => process.kill(process.pid, 'SIGTERM')) {
  const parent = Number(process.env.SDBS_PARENT_PID ?? (parentIsLauncher ? process.ppid : 0));
  delete process.env.SDBS_PARENT_PID;
  if (!parent) return;
  const timer = setInterval(() => {
    if (process.ppid === parent) return;
    clearInterval(timer);
    setTimeout(() => process.exit(statusFor('SIGTERM')), ORPHAN_GRACE_MS).unref();
    stop();
  }, PARENT_POLL_MS).unref();
}
