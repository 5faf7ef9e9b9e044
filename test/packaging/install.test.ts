// Installs the app outside the checkout as a user would, starting from the system's own Node.
import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { appRoot } from '../../src-main/app-files.ts';
import { start, succeed, temporaryFolder } from '../setup/processes.ts';
import { priceByLibrary, testLibrary } from './library.ts';
import { expectPageServed, expectPriced, experiment } from './sample.ts';
import { followTutorial } from './tutorial.ts';

const folder = temporaryFolder();
const env = {
  // No personal setting may point node-gyp at headers.
  npm_config_nodedir: '',
  npm_config_prefer_offline: 'true',
};
const options = { cwd: folder, env };
const npm = (args, cwd = folder) => succeed('npm', args, { cwd, env });

const automatic = { ...experiment, methods: [{ ...experiment.methods[3], engine: 'auto' }] };
writeFileSync(join(folder, 'all.json'), JSON.stringify(experiment));
writeFileSync(join(folder, 'auto.json'), JSON.stringify(automatic));
const runArguments = (file) => ['run', file, '--json', '--db', 'runs.db'];

function testCommand(sdbs, root) {
  const workplace = temporaryFolder();
  test('the tutorial runs', () => followTutorial(root, [sdbs], workplace));

  test('`sdbs run` trains on the native kernel', async () => {
    expectPriced(JSON.parse((await succeed(sdbs, runArguments('all.json'), options)).stdout));
  });

  test('`sdbs ui --browser` serves the page, and goes when its launcher is killed', async () => {
    const host = start(sdbs, ['ui', '--browser', '--no-open', '--db', 'runs.db'], options);
    try {
      const address = () =>
        /http:\/\/127\.0\.0\.1\S+/.exec(host.output.stdout + host.output.stderr);
      const [url] = await vi.waitUntil(address, 60_000);
      await expectPageServed(url, fetch);
    } finally {
      host.child.kill('SIGKILL');
    }
    await host.ended;
  });
}

function newProject(name) {
  const project = join(folder, name);
  mkdirSync(project);
  writeFileSync(join(project, 'package.json'), '{}');
  return project;
}

let tarball;
beforeAll(async () => {
  await npm(['pack', '--pack-destination', folder], appRoot);
  tarball = join(
    folder,
    readdirSync(folder).find((name) => name.endsWith('.tgz')),
  );
});

describe("from npm pack's tarball, globally", () => {
  const prefix = join(folder, 'global');
  const sdbs = join(prefix, 'bin', 'sdbs');

  beforeAll(async () => {
    await succeed('npm', ['install', '--global', '--prefix', prefix, tarball], {
      cwd: folder,
      env: { ...env, CXX: 'false' },
    });
  });

  test('with no compiler the install succeeds, and training runs on TensorFlow.js', async () => {
    const withoutCompiler = { cwd: folder, env: { ...env, CXX: 'false' } };
    const { stdout } = await succeed(sdbs, runArguments('auto.json'), withoutCompiler);
    const [result] = JSON.parse(stdout).results;
    expect(result).toMatchObject({ status: 'done', engine: 'tensorflow' });
    expect(result.warnings.join()).toMatch(/native kernel/);
  });

  describe('once there is a compiler', () =>
    testCommand(sdbs, join(prefix, 'lib', 'node_modules', 'sdbs-workbench')));
});

describe('from the tarball, into a project that skips install scripts', () => {
  const project = newProject('no scripts');

  beforeAll(() => npm(['install', '--ignore-scripts', tarball], project));

  test("the library works on the system's Node alone, and trains on TensorFlow.js", async () => {
    const methods = [...experiment.methods.slice(0, 3), ...automatic.methods];
    const results = await priceByLibrary(project, { ...experiment, methods });
    expect(results.map(({ status }) => status)).toEqual(methods.map(() => 'done'));
    expect(results[0].price).toBeCloseTo(8.7776, 4);
    expect(results[3].engine).toBe('tensorflow');
  });

  describe('after `sdbs doctor`', () => {
    beforeAll(() => npm(['exec', '--no', '--', 'sdbs', 'doctor', '--db', 'runs.db'], project));
    testLibrary(project, experiment);
  });
});

describe('from a git URL, into a project', () => {
  const project = newProject('project');

  beforeAll(() => npm(['install', `git+${pathToFileURL(appRoot)}`], project));

  // First, as the command would build a kernel that the install had failed to.
  test('the library finds the kernel that the install built', async () => {
    expect(await priceByLibrary(project, automatic)).toMatchObject([{ engine: 'native' }]);
  });
  testLibrary(project, experiment);
  testCommand(
    join(project, 'node_modules', '.bin', 'sdbs'),
    join(project, 'node_modules', 'sdbs-workbench'),
  );
});
