import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished, vi } from 'vitest';

const pathOf = (name) => JSON.stringify(createRequire(import.meta.url).resolve(name));

/**
 * Puts a stand-in for @tensorflow/tfjs-node-gpu in place for one test: TensorFlow.js on its plain
 * JavaScript back end. `code` runs as it loads, and may change `tf`, the package's exports.
 */
export function useStandIn({ gpu = true, code = '' } = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'sdbs-stand-in-'));
  const source = `
    const tf = (module.exports = { ...require(${pathOf('@tensorflow/tfjs-core')}) });
    require(${pathOf('@tensorflow/tfjs-backend-cpu')});
    tf.env().set('PROD', true); // Silences a banner.
    tf.backend().isUsingGpuDevice = ${gpu};
    require('node:fs').appendFileSync(__dirname + '/pids', process.pid + '\\n');
    ${code}`;
  writeFileSync(join(folder, 'index.js'), source);
  writeFileSync(join(folder, 'pids'), '');
  vi.stubEnv('SDBS_TENSORFLOW', folder);
  onTestFinished(() => {
    vi.unstubAllEnvs();
    rmSync(folder, { recursive: true });
  });
  return folder;
}
