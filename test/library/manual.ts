// The examples of docs/programs.md. A comment at the end of a printing line is what it prints.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { appRoot } from '../../src-main/app-files.ts';

const page = readFileSync(join(appRoot, 'docs', 'programs.md'), 'utf8');

export function examplesIn(language) {
  const blocks = page.matchAll(new RegExp(`^\`\`\`${language}\r?\n([^]*?)^\`\`\``, 'gm'));
  return [...blocks].map(([, code], index) => ({
    number: index + 1,
    code,
    prints: [...code.matchAll(/(?:console\.log|print)\(.*(?:\/\/|#) (.+)/g)]
      .map(([, line]) => `${line}\n`)
      .join(''),
  }));
}
