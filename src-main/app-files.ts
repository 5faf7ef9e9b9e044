import { basename, dirname, extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const thisFile = fileURLToPath(import.meta.url);
const codeRoot = dirname(dirname(thisFile));

/** The folder that holds package.json, whether the code runs from source or from dist/. */
export const appRoot: string = basename(codeRoot) === 'dist' ? dirname(codeRoot) : codeRoot;

/** The file to start a process or thread from, given its path under src-main/ with no extension. */
export function entryPoint(name: string): string {
  return join(codeRoot, 'src-main', name + extname(thisFile));
}
