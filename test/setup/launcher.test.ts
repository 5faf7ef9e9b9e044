// The real bin/ and `start` script, in a project whose command only reports what reaches it.
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { markInstalled } from '../../bin/packages.js';
import { appRoot } from '../../src-main/app-files.ts';
import { start, temporaryFolder } from './processes.ts';

const COMMAND = `
  const args: string[] = process.argv.slice(2);
  if (args[0] === 'wait') {
    for (const signal of ['SIGINT', 'SIGTERM']) {
      process.on(signal, () => { console.log(signal); process.exit(7); });
    }
    console.log('waiting');
    setTimeout(() => {}, 60_000);
  } else {
    console.log(JSON.stringify({ args, cwd: process.cwd(), node: process.versions.node }));
    process.exitCode = 2;
  }
`;

const root = temporaryFolder();
const elsewhere = join(root, 'studies');
const lockfile = join(root, 'package-lock.json');

beforeAll(() => {
  const { scripts, devDependencies } = JSON.parse(
    readFileSync(join(appRoot, 'package.json'), 'utf8'),
  );
  const manifest = {
    type: 'module',
    scripts: { start: scripts.start },
    devDependencies: { node: devDependencies.node },
  };
  for (const folder of ['studies', 'node_modules', 'src-main/cli']) {
    mkdirSync(join(root, folder), { recursive: true });
  }
  cpSync(join(appRoot, 'bin'), join(root, 'bin'), { recursive: true });
  symlinkSync(join(appRoot, 'node_modules/node'), join(root, 'node_modules/node'), 'junction');
  writeFileSync(join(root, 'package.json'), JSON.stringify(manifest));
  writeFileSync(join(root, 'src-main/cli/start.ts'), COMMAND);
  writeFileSync(lockfile, '{}');
  markInstalled(root);
});

const npmStart = (...args) =>
  start('npm', ['start', '--silent', '--', ...args], { cwd: elsewhere });
const sdbs = (args, env) =>
  start('node', [join(root, 'bin/sdbs.js'), ...args], { cwd: elsewhere, env });

async function waiting(run) {
  await vi.waitFor(() => expect(run.output.stdout).toBe('waiting\n'), { timeout: 60_000 });
  return run;
}

describe.skipIf(process.platform === 'win32')('the launcher, on POSIX', () => {
  test('keeps the arguments, the folder and the exit status, and runs on the packaged Node', async () => {
    const { status, stdout, stderr } = await npmStart('run', 'a b.json', '--json').ended;
    expect(JSON.parse(stdout)).toEqual({
      args: ['run', 'a b.json', '--json'],
      cwd: elsewhere,
      node: process.versions.node,
    });
    expect([status, stderr]).toEqual([2, '']);
  });

  test.each(['SIGINT', 'SIGTERM'])('passes %s from npm to the command', async (signal) => {
    const run = await waiting(npmStart('wait'));
    run.child.kill(signal);
    expect(await run.ended).toMatchObject({ status: 7, stdout: `waiting\n${signal}\n` });
  });

  test('leaves no process behind when npm is killed', async () => {
    const run = await waiting(npmStart('wait'));
    run.child.kill('SIGKILL');
    expect((await run.ended).stdout).toBe('waiting\nSIGTERM\n');
  });

  test('installs once when the lockfile changes, on standard error, for two commands at once', async () => {
    const npm = join(root, 'npm-cli.js');
    writeFileSync(npm, 'console.log("npm", process.argv[2]); setTimeout(() => {}, 300);');
    writeFileSync(lockfile, '{ "changed": 1 }');
    const runs = await Promise.all([1, 2].map(() => sdbs(['list'], { npm_execpath: npm }).ended));
    expect(runs.map((run) => JSON.parse(run.stdout).args)).toEqual([['list'], ['list']]);
    expect(runs.flatMap((run) => run.stderr.match(/npm ci/g) ?? [])).toHaveLength(1);
  });

  test('reports a failed install with no stack, even after a killed one left its lock', async () => {
    const npm = join(root, 'npm-cli.js');
    writeFileSync(npm, 'process.exit(1);');
    writeFileSync(lockfile, '{ "changed": 2 }');
    const gone = start('node', ['--version'], { cwd: root });
    await gone.ended;
    writeFileSync(join(root, '.setup-lock'), String(gone.child.pid));
    expect(await sdbs([], { npm_execpath: npm }).ended).toEqual({
      status: 1,
      stdout: '',
      stderr: 'Installing packages...\nsdbs: `npm ci` failed, as shown above\n',
    });
  });
});
