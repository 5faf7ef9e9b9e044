import type { StoredNetwork } from '../../src-shared/finance/network.ts';
import { eventKinds } from '../../src-shared/finance/products.ts';
import type { NetworkScope } from '../../src-shared/finance/scenario.ts';
import { NETWORK_KINDS } from '../pricing/sdbs/pricer.ts';
import { scalesWithStrike } from './equivalent.ts';

const needsRanges = (what: string): string =>
  `this network knows only the ${what} it was trained on. To move them, train with "ranges"`;
const hasDates = (what: string): string =>
  `a network for a contract with dates, or for a quoted market, knows only the ${what} it was trained on`;

function fixedParameters({ problem, model, ranges }: StoredNetwork): NetworkScope['fixed'] {
  const { option } = problem;
  const fixed: NetworkScope['fixed'] = ranges
    ? {}
    : { vol: needsRanges('vols'), correlation: needsRanges('correlations') };
  if (model || eventKinds(option).length > 0) {
    fixed.rate = hasDates('rate');
    fixed.dividend = hasDates('yields');
    fixed.strike = hasDates('strike');
  } else if (!ranges && !scalesWithStrike(option)) {
    fixed.strike = 'this network cannot be scaled to another strike. Train with "ranges"';
  }
  if (option.type === 'exchange') fixed.strike = 'an exchange option has no strike';
  return fixed;
}

export function scopeOf(network: StoredNetwork): NetworkScope {
  const { problem, ranges, error } = network;
  const kind = NETWORK_KINDS[network.form];
  const measures = kind.bulkMeasures(network);
  const fixed = fixedParameters(network);
  return { problem, fixed, measures, ...(ranges && { ranges }), ...(error && { error }) };
}
