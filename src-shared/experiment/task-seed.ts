import type { MethodSettings } from './method-settings.ts';
import type { Problem } from '../finance/problem.ts';

/** Keys that name a thing or choose where it runs, and so must not change its random numbers. */
const INCIDENTAL = new Set(['label', 'names', 'date', 'engine']);

/** JSON with sorted keys, so that the order in which a file lists them does not matter. */
function canonical(value: unknown): string {
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  if (Array.isArray(value)) return `[${value.map(canonical).join(',')}]`;
  const entries = Object.entries(value)
    .filter(([key, entry]) => entry !== undefined && !INCIDENTAL.has(key))
    .map(([key, entry]) => `"${key}":${canonical(entry)}`);
  return `{${entries.sort().join(',')}}`;
}

/** Equal for two problems that differ in nothing but their date and the names of their assets. */
export function problemIdentity(problem: Problem): string {
  return canonical(problem);
}

/** FNV-1a, then MurmurHash3's finaliser to spread the last characters over every bit. */
function hash(text: string): number {
  let state = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) state = Math.imul(state ^ text.charCodeAt(i), 0x01000193);
  state = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
  state = Math.imul(state ^ (state >>> 13), 0xc2b2ae35);
  return (state ^ (state >>> 16)) >>> 0;
}

/**
 * Gives each task of one experiment its seed. The seed follows from what the task computes, so
 * adding, renaming or reordering others leaves it alone. A repeat of a task gets a fresh one.
 */
export function taskSeeder(seed: number): (problem: Problem, settings: MethodSettings) => number {
  const problemHashes = new WeakMap<Problem, number>();
  const repeats = new Map<string, number>();
  return (problem, settings) => {
    const problemHash = problemHashes.get(problem) ?? hash(problemIdentity(problem));
    problemHashes.set(problem, problemHash);
    const identity = `${seed} ${problemHash} ${canonical(settings)}`;
    const repeat = repeats.get(identity) ?? 0;
    repeats.set(identity, repeat + 1);
    return hash(`${identity} ${repeat}`);
  };
}

/** The seed of a task's repeat. The first keeps the task's own. */
export function repeatSeed(seed: number, repeat: number): number {
  return repeat === 0 ? seed : hash(`${seed} repeat ${repeat}`);
}
