import { spawn } from 'node:child_process';
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { afterAll } from 'vitest';

/** A folder that is removed after the calling file's tests. Its name has a space, as users' do. */
export function temporaryFolder() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'sdbs test-')));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** The environment of the user's own shell: the system's Node, and nothing that npm added. */
export function userEnvironment(extra = {}) {
  const addedByNpm =
    /^(npm_(package|lifecycle|command|execpath|node|config_(local|global)_prefix)|INIT_CWD|NODE$|NODE_ENV|VITEST)/;
  const kept = Object.entries(process.env).filter(([name]) => !addedByNpm.test(name));
  const path = process.env.PATH.split(delimiter).filter((dir) => !dir.includes('node_modules'));
  return { ...Object.fromEntries(kept), PATH: path.join(delimiter), ...extra };
}

export function start(command, args, { cwd, env = {} }) {
  const child = spawn(command, args, {
    cwd,
    env: userEnvironment(env),
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const output = { stdout: '', stderr: '' };
  child.stdout.on('data', (chunk) => (output.stdout += chunk));
  child.stderr.on('data', (chunk) => (output.stderr += chunk));
  // `close` comes only once every process that shares the pipes has gone.
  const ended = new Promise((resolve, reject) => {
    child.on('error', reject).on('close', (status) => resolve({ status, ...output }));
  });
  return { child, output, ended };
}

export async function succeed(command, args, options) {
  const result = await start(command, args, options).ended;
  if (result.status === 0) return result;
  throw new Error(`${command} ${args.join(' ')} failed:\n${result.stdout}${result.stderr}`);
}
