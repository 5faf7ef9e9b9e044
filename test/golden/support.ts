import { readFileSync } from 'node:fs';
import { expect } from 'vitest';

export const pinned = (name) => JSON.parse(readFileSync(new URL(name, import.meta.url), 'utf8'));

/** Every number and flag of a result, under its path. */
const leavesOf = (value, path = '') =>
  typeof value === 'object' && value !== null
    ? Object.entries(value).flatMap(([key, entry]) => leavesOf(entry, `${path}.${key}`))
    : typeof value === 'number' || typeof value === 'boolean'
      ? [[path, value]]
      : [];

/** `found` may have gained fields. A number far below `floor` counts as being that large. */
export function expectDigits(found, released, tolerance, floor) {
  const leaves = new Map(leavesOf(found));
  for (const [path, value] of leavesOf(released)) {
    const allowed = tolerance * Math.max(Math.abs(value), floor);
    expect(Math.abs(leaves.get(path) - value), path).toBeLessThanOrEqual(allowed);
  }
}

/** Each released network's calls. Those with an error bar run paths, and take longer. */
export const networkCalls = (withErrorBar) =>
  pinned('release-2-networks.json').networks.flatMap(({ name, file, calls }) =>
    calls
      .filter(({ args }) => !!args[1]?.errorBar === withErrorBar)
      .map((call) => ({ name, file, ...call })),
  );
