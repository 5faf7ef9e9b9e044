import type { FittedSurface, SurfaceOptions } from '../../src-shared/api/quotes.ts';
import type { CurveFields, DividendFields } from '../../src-shared/experiment/experiment.ts';
import { InputError } from '../../src-shared/input/input-error.ts';
import { checkFileSize } from '../files/text.ts';
import { bytesIn, checkObject, checkOptions } from './arguments.ts';
import { callInJob } from './job-pool.ts';
import type { Written } from './price.ts';

/** The flags of `sdbs surface`, in camel case. */
export interface FitSurfaceOptions extends Omit<SurfaceOptions, 'rate' | 'yield'> {
  rate?: Written<CurveFields>;
  yield?: Written<DividendFields>;
  /** The file's name, which is all that some exchanges say of the expiry. */
  name?: string;
  signal?: AbortSignal;
}

/**
 * Reads the text or the bytes of a grid of vols or an option chain, and fits a local vol.
 *
 * @example
 * const { spot, vols, dividends } = await fitSurface(readFileSync('chain.csv'), { rate: '3.5%' });
 */
export async function fitSurface(
  content: string | Uint8Array | ArrayBuffer,
  options: FitSurfaceOptions = {},
): Promise<FittedSurface> {
  const bytes = bytesIn(content);
  if (!bytes || (typeof content === 'string' && !/[\r\n]/.test(content))) {
    throw new InputError('content', 'must be the text or the bytes of a file, not its name');
  }
  checkFileSize(bytes.length);
  checkObject('options', options, '{ spot: 100 }');
  const { name = '', signal, ...own } = options;
  checkOptions({ signal }, ['signal']);
  if (typeof name !== 'string') throw new InputError('name', 'must be text');
  const request = { file: { name, base64: bytes.toString('base64') }, options: own };
  const { view: _, ...fitted } = await callInJob('previewSurface', () => [request], { signal });
  return fitted;
}
