import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createReadStream, createWriteStream, rmSync } from 'node:fs';
import { chmod, realpath, rename, rm, stat } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { extname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { InputError } from '../../../src-shared/input/input-error.ts';
import { quoteFile, type FileOptions } from '../../scenarios/file.ts';
import { OUTPUT_FORMATS, quoteWriter, type OutputFormat } from '../../scenarios/output.ts';
import type { ScenarioPricer } from '../../scenarios/pricer.ts';
import { PIECE_BYTES } from '../../sheets/read.ts';
import { fileError } from '../../workbench/write-file.ts';
import { EXIT, warn } from '../output.ts';
import type { CommonOptions } from '../session.ts';
import { stopSignal } from '../signals.ts';
import { refuseDatabase } from '../user-files.ts';

type Options = CommonOptions & FileOptions & { out?: string };

function formatOf({ json, out = '' }: Options): OutputFormat {
  if (json) return 'json';
  return OUTPUT_FORMATS.find((format) => `.${format}` === extname(out).toLowerCase()) ?? 'csv';
}

async function* piecesOf(path: string): AsyncGenerator<Buffer> {
  try {
    yield* createReadStream(path, { highWaterMark: PIECE_BYTES });
  } catch (error) {
    throw fileError('read', path, error);
  }
}

const isSystemError = (error: unknown): boolean => error instanceof Error && 'syscall' in error;

async function writeQuotes(
  pricer: ScenarioPricer,
  path: string,
  draft: string,
  options: Options,
): Promise<string[]> {
  const isFile = (await stat(path).catch(() => undefined))?.isFile();
  const source = { pieces: piecesOf(path), whole: isFile ? path : undefined };
  const out = createWriteStream(draft, { flags: 'wx', highWaterMark: 8 * PIECE_BYTES });
  try {
    await once(out, 'open');
    // The writer finds a fault at its next step.
    out.on('error', () => undefined);
    // Excel takes a CSV file with no byte order mark for a code page.
    if (options.out !== undefined && formatOf(options) === 'csv') out.write('\uFEFF');
    const writer = await quoteWriter(formatOf(options), out, pricer.scope.problem.market);
    const warnings = await quoteFile(pricer, source, options, (piece) => writer.write(piece));
    await writer.end();
    return warnings;
  } finally {
    out.destroy();
  }
}

/**
 * Prices a scenario file. The quotes go to a draft first, so that a bad row far down leaves no
 * half of an answer, and an older file stays as it was.
 */
export async function priceFile(
  pricer: ScenarioPricer,
  path: string,
  options: Options,
): Promise<void> {
  const { out } = options;
  const [input, existing] = await Promise.all(
    [path, out ?? ''].map((file) => stat(file, { bigint: true }).catch(() => undefined)),
  );
  if (out !== undefined) await refuseDatabase(out, options.db);
  if (existing?.isFile() && existing.ino === input?.ino && existing.dev === input.dev) {
    throw new InputError('--out', 'is the scenario file itself. Choose another file');
  }
  // A pipe or a device must be written to, not replaced.
  const target =
    out === undefined || existing?.isFile() === false
      ? undefined
      : existing
        ? await realpath(out)
        : out;
  const draft = `${target ?? join(tmpdir(), 'sdbs-quotes')}.${randomUUID()}.part`;
  void stopSignal().then(() => {
    rmSync(draft, { force: true });
    process.exit(EXIT.interrupted);
  });
  try {
    const warnings = await writeQuotes(pricer, path, draft, options);
    if (target !== undefined) {
      if (existing) await chmod(draft, Number(existing.mode));
      await rename(draft, target);
    } else if (out !== undefined) await pipeline(createReadStream(draft), createWriteStream(out));
    else await pipeline(createReadStream(draft), process.stdout, { end: false });
    for (const warning of warnings) warn(`warning: ${warning}`);
    if (out !== undefined) warn(`Wrote ${out}.`);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EPIPE') return;
    throw isSystemError(error) ? fileError('write', out ?? draft, error) : error;
  } finally {
    await rm(draft, { force: true }).catch(() => undefined);
  }
}
