// The numbers of a contract and its market that the form can sweep, or solve for.
import type { CaseSweep } from '../../../src-shared/experiment/experiment.ts';
import type { BoxKind } from '../../controls/box-reading.ts';
import { hasTerm, takesField } from '../products/product-form.ts';
import { FIELD_KEYS } from '../products/products.ts';
import type { Draft } from './draft.ts';

interface ParameterBox {
  label: string;
  /** A strike's depends on the fixings. */
  kind?: BoxKind;
  /** Values for a sweep to start from. */
  sweep: string;
}

export const PARAMETER_BOXES: Record<CaseSweep, ParameterBox> = {
  spot: { label: 'Spot', kind: 'number', sweep: '' },
  strike: { label: 'Strike', sweep: '80% to 120% by 10%' },
  vol: { label: 'Vol', kind: 'vol', sweep: '10% to 50% by 10%' },
  correlation: { label: 'Correlation', kind: 'fraction', sweep: '0 to 0.8 by 0.2' },
  rate: { label: 'Rate', kind: 'rate', sweep: '0% to 6% by 1%' },
  dividend: { label: 'Yield', kind: 'rate', sweep: '0% to 4% by 1%' },
  time: { label: 'Time passed', kind: 'time', sweep: '0D, 1M, 2M, 3M' },
  notional: { label: 'Notional', kind: 'amount', sweep: '1e5, 1e6' },
  coupon: { label: 'Coupon', kind: 'rate', sweep: '1% to 3% by 0.5%' },
  couponBarrier: { label: 'Coupon barrier', kind: 'level', sweep: '60% to 90% by 10%' },
  knockIn: { label: 'Knock-in', kind: 'level', sweep: '50% to 80% by 10%' },
  autocall: { label: 'First call level', kind: 'level', sweep: '90% to 110% by 5%' },
  maturity: { label: 'Maturity', kind: 'time', sweep: '0.25, 0.5, 1, 2' },
};

export const isParameter = (name: string): name is CaseSweep => name in PARAMETER_BOXES;

export function hasParameter(draft: Draft, name: CaseSweep): boolean {
  const term = FIELD_KEYS.find((key) => key === name);
  return !term || (takesField(draft, term) && (term !== 'autocall' || hasTerm(draft, term)));
}
