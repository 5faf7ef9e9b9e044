import { InputError, quoted } from '../../src-shared/input/input-error.ts';
import { didYouMean } from '../../src-shared/input/suggest.ts';
import type { PriceOptions } from './price.ts';

const MOST_THREADS = 1024;
const OPTIONS: (keyof PriceOptions)[] = ['measures', 'seed', 'signal', 'threads', 'keepNetwork'];

export function checkObject(
  name: string,
  value: unknown,
  example: string,
): asserts value is object {
  if (typeof value === 'object' && value !== null && !Array.isArray(value)) return;
  throw new InputError(name, `must be an object such as ${example}, not ${quoted(value)}`);
}

/** A key in the wrong argument, such as `seed` beside `market`, must not be ignored. */
function checkKeys(value: object, known: string[]): void {
  const stray = Object.keys(value).find((key) => !known.includes(key));
  if (stray === undefined) return;
  const advice = OPTIONS.some((option) => option === stray)
    ? 'It belongs in the third argument'
    : didYouMean(stray, known);
  throw new InputError(stray, `is not a known key. ${advice}`);
}

/** Checks the outline of `price`'s arguments. The experiment's schema checks what they hold. */
export function checkArguments(given: Record<'problem' | 'settings' | 'options', unknown>): void {
  const { problem, settings, options } = given;
  checkObject('problem', problem, '{ market, option }');
  checkKeys(problem, ['market', 'option']);
  checkObject('settings', settings, "{ method: 'auto' }");
  checkOptions(options, OPTIONS);
}

export function checkOptions(options: unknown, known: string[]): void {
  checkObject('options', options, '{ threads: 1 }');
  const stray = Object.keys(options).find((key) => !known.includes(key));
  if (stray !== undefined)
    throw new InputError(stray, `is not a known key. ${didYouMean(stray, known)}`);
  const { signal, threads = 1, keepNetwork = false } = options as PriceOptions;
  if (signal !== undefined && !(signal instanceof AbortSignal)) {
    throw new InputError('signal', "must be an AbortSignal, such as an AbortController's `signal`");
  }
  if (!Number.isInteger(threads) || threads < 1 || threads > MOST_THREADS) {
    throw new InputError('threads', `must be a whole number from 1 to ${MOST_THREADS}`);
  }
  if (typeof keepNetwork !== 'boolean')
    throw new InputError('keepNetwork', 'must be true or false');
}

/** Text, or bytes in any of their forms. Undefined for anything else. */
export function bytesIn(content: unknown): Buffer | undefined {
  if (typeof content === 'string') return Buffer.from(content);
  if (content instanceof ArrayBuffer) return Buffer.from(content);
  if (!ArrayBuffer.isView(content)) return undefined;
  return Buffer.from(content.buffer, content.byteOffset, content.byteLength);
}
