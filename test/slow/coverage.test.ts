import { expect, test } from 'vitest';
import { missOf, ZONES } from '../../bench/coverage.ts';

test('95% intervals hold the truth after short trainings, in every zone that the network takes', async () => {
  const misses = [];
  for (const [name, zone] of Object.entries(ZONES)) {
    for (let trial = 100; trial < (zone.contract === 'american' ? 104 : 120); trial++) {
      misses.push(await missOf(zone, trial));
      expect(misses.at(-1), `${name} ${trial}`).toBeLessThan(4);
    }
  }
  // At a true rate of 5%, more than 17 misses in these 204 have a chance of 2%.
  expect(misses.filter((miss) => miss > 1.96).length).toBeLessThanOrEqual(17);
});
