import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { appRoot } from '../app-files.ts';

/** Where a package is installed, found without loading it and whatever it exports. */
export function packageFolder(name: string, root: string = appRoot): string | undefined {
  const parents = createRequire(join(root, 'package.json')).resolve.paths(name) ?? [];
  return parents
    .map((parent) => join(parent, name))
    .find((folder) => existsSync(join(folder, 'package.json')));
}
