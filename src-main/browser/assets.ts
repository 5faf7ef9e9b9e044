import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { appRoot } from '../app-files.ts';

export const PAGE_FOLDER: string = join(appRoot, 'dist', 'renderer');

const TYPES: Partial<Record<string, string>> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.ico': 'image/x-icon',
  '.woff': 'font/woff',
  '.woff2': 'font/woff2',
};

/** Plain names only, none starting with a dot. So no path can climb out, and none needs decoding. */
const ASSET_PATH = /^(\/[\w-][\w.-]*)+$/;

export interface Asset {
  bytes: Buffer<ArrayBuffer>;
  type: string;
}

/** One file of the built page, by the path of its URL. Undefined for anything else. */
export async function readAsset(urlPath: string, folder = PAGE_FOLDER): Promise<Asset | undefined> {
  const path = urlPath === '/' ? '/index.html' : urlPath;
  const type = TYPES[extname(path)];
  if (!type || !ASSET_PATH.test(path)) return undefined;
  const bytes = await readFile(join(folder, path)).catch(() => undefined);
  return bytes && { bytes, type };
}
