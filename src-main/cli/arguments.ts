/** Parsers of command-line values. Commander puts the option's name before their messages. */
import { InvalidArgumentError } from 'commander';
import { QUANTITIES, type Quantity } from '../../src-shared/finance/measures.ts';
import { parseFraction, parseNumber } from '../../src-shared/input/numbers.ts';

export function decimal(text: string): number {
  const value = parseNumber(text);
  if (value === undefined) throw new InvalidArgumentError('It must be a number.');
  return value;
}

export function fraction(text: string): number {
  const value = parseFraction(text);
  if (value === undefined)
    throw new InvalidArgumentError('It must be a number, such as 0.2 or 20%.');
  return value;
}

export function measures(text: string): 'all' | Quantity[] {
  if (text.trim() === 'all') return 'all';
  return text.split(',').map((word) => {
    const typed = word.toLowerCase().replace(/[\s_-]/g, '');
    const quantity = QUANTITIES.find((name) => name.toLowerCase() === typed);
    if (quantity) return quantity;
    throw new InvalidArgumentError(`It must be all, or a list from: ${QUANTITIES.join(', ')}.`);
  });
}

export function whole(least: number, most = Number.MAX_SAFE_INTEGER): (text: string) => number {
  const range = most === Number.MAX_SAFE_INTEGER ? `${least} up` : `${least} to ${most}`;
  return (text) => {
    const value = /^\s*\d+\s*$/.test(text) ? Number(text) : NaN;
    if (value >= least && value <= most) return value;
    throw new InvalidArgumentError(`It must be a whole number from ${range}.`);
  };
}

/** Values between commas. Giving the option again adds to them. */
export function listOf<T>(parse: (text: string) => T): (text: string, before?: T[]) => T[] {
  return (text, before = []) => [...before, ...text.split(',').map((item) => parse(item))];
}

export function filled(text: string): string {
  if (text.trim() === '') throw new InvalidArgumentError('It must not be empty.');
  return text;
}
