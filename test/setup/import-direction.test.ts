import { join } from 'node:path';
import { Linter } from 'eslint';
import { expect, test } from 'vitest';
import { importDirection } from '../../scripts/import-direction.js';
import { appRoot } from '../../src-main/app-files.ts';

const config = {
  plugins: { project: { rules: { direction: importDirection } } },
  rules: { 'project/direction': 'error' },
};

test.each([
  ['src-main/cli/a.js', 'import "../workbench/b.ts"', true],
  ['src-main/jobs/a.js', 'import "../store/b.ts"', true],
  ['src-main/store/a.js', 'import "better-sqlite3"', true],
  ['src-renderer/app/a.js', 'import "../../src-shared/b.ts"', true],
  ['src-main/pricing/mc/a.js', 'import "../../store/b.ts"', false],
  ['src-main/workbench/a.js', 'await import("../cli/b.ts")', false],
  ['src-shared/a.js', 'export * from "../src-main/pricing/b.ts"', false],
  ['src-shared/a.js', 'import "node:fs"', false],
  ['src-renderer/a.js', 'import "../src-main/workbench/b.ts"', false],
  ['src-main/jobs/a.js', 'import "electron"', false],
  ['src-main/jobs/a.js', 'import "better-sqlite3"', false],
])('%s: %s is allowed: %s', (file, code, allowed) => {
  const messages = new Linter({ cwd: appRoot }).verify(code, config, join(appRoot, file));
  expect(messages.map(({ ruleId }) => ruleId)).toEqual(allowed ? [] : ['project/direction']);
});
