/** Runs the real `sdbs` command from source, for tests, the soak script and benchmarks. */
import { execFileSync, spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { entryPoint } from '../../src-main/app-files.ts';

export const COMMAND: string = entryPoint('cli/main');

export interface Ended {
  code: number | null;
  stdout: string;
  stderr: string;
}

export interface Started {
  child: ChildProcess;
  /** What it has printed so far. */
  output: { stdout: string; stderr: string };
  ended: Promise<Ended>;
}

/** The program leads a process group of its own, as it would in a shell. */
export function startProgram(
  program: string,
  args: string[],
  env: NodeJS.ProcessEnv = {},
): Started {
  const child = spawn(program, args, {
    detached: process.platform !== 'win32',
    env: { ...process.env, ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const output = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text));
  return { child, output, ended: once(child, 'close').then(([code]) => ({ code, ...output })) };
}

export function startCommand(args: string[], env?: NodeJS.ProcessEnv): Started {
  return startProgram(process.execPath, [COMMAND, ...args], env);
}

export function sdbs(...args: string[]): Promise<Ended> {
  return startCommand(args).ended;
}

/** The living processes in the group that `leader` started. Not for Windows. */
export function groupMembers(leader: number): number[] {
  return processTable()
    .filter(({ group, state }) => group === leader && !state.startsWith('Z'))
    .map(({ pid }) => pid);
}

function processTable(): { pid: number; group: number; state: string }[] {
  if (process.platform !== 'linux') {
    const table = execFileSync('ps', ['-A', '-o', 'pid=,pgid=,stat='], { encoding: 'utf8' });
    return [...table.matchAll(/(\d+) +(\d+) +(\S+)/g)].map(([, pid, group, state]) => ({
      pid: Number(pid),
      group: Number(group),
      state,
    }));
  }
  return readdirSync('/proc')
    .filter((name) => /^\d+$/.test(name))
    .flatMap((pid) => {
      try {
        const [state, , group] = readFileSync(`/proc/${pid}/stat`, 'utf8')
          .split(') ')
          .at(-1)!
          .split(' ');
        return { pid: Number(pid), group: Number(group), state };
      } catch {
        return [];
      }
    });
}

/** Waits until `look` gives something truthy, and returns it. */
export async function until<T>(
  what: string,
  look: () => T | Promise<T>,
  seconds = 300,
): Promise<NonNullable<T>> {
  const deadline = Date.now() + seconds * 1000;
  for (;;) {
    const seen = await look();
    if (seen) return seen;
    if (Date.now() > deadline) throw new Error(`Gave up waiting for ${what}.`);
    await sleep(40);
  }
}
