import { test } from 'vitest';
import { loadNetwork } from '../../src-main/library/pricer.ts';
import { expectDigits, networkCalls } from '../golden/support.ts';

test.each(networkCalls(true))(
  'released weights of the form $file.form give the error bars that they did: $name',
  ({ file, call, args, answer }) => {
    // The paths are in float32, whose sums are ordered by the processor's vector width.
    expectDigits(loadNetwork(file)[call](...args), answer, 1e-3, 1e-2);
  },
);
