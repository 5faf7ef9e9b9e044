// Follows docs/tutorial.md as its reader would.
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { succeed } from '../setup/processes.ts';

/** `root` is the package's folder, and `command` starts its `sdbs`. */
export async function followTutorial(root, [program, ...leading], cwd) {
  cpSync(join(root, 'examples'), cwd, { recursive: true });
  const page = readFileSync(join(root, 'docs', 'tutorial.md'), 'utf8');
  const sdbs = (args) => succeed(program, [...leading, ...args], { cwd });
  let file = '';
  for (const [, language, block] of page.matchAll(/^```(\w+)\n([^`]+)\n```/gm)) {
    if (language === 'sh') await sdbs(block.split(' ').slice(1));
    else {
      // A block is the whole file, or a line that replaces the one with its key.
      const [key] = block.split(':');
      file = file ? file.replace(new RegExp(`${key}.*`), block) : block;
      writeFileSync(join(cwd, 'note.json'), file);
    }
  }

  const resultsOf = async (id) =>
    JSON.parse((await sdbs(['show', id, '--json', '--db', 'tutorial.db'])).stdout).results;
  const [[flat], [skewed], [network, paths]] = await Promise.all(['1', '2', '3'].map(resultsOf));
  expect(skewed.price).toBeLessThan(flat.price - 0.01);
  expect(Math.abs(network.corrected.price - skewed.price)).toBeLessThan(2e-4);
  expect(Math.abs(paths.price - skewed.price)).toBeLessThan(3e-4);
  expect(readFileSync(join(cwd, 'report.html'), 'utf8')).toMatch(/North.*hedge/is);
}
