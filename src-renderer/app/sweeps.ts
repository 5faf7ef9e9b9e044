import type { SweepParameter } from '../../src-shared/experiment/experiment.ts';

/** What can be swept, each with values to start from. */
export const SWEEPS: Record<SweepParameter, { name: string; example: string; log?: boolean }> = {
  spot: { name: 'Spot', example: '40 to 80 by 10' },
  strike: { name: 'Strike', example: '50 to 70 by 5' },
  vol: { name: 'Vol', example: '10% to 50% by 10%' },
  correlation: { name: 'Correlation', example: '0 to 0.8 by 0.2' },
  rate: { name: 'Rate', example: '0% to 6% by 1%' },
  dividend: { name: 'Yield', example: '0% to 4% by 1%' },
  time: { name: 'Time passed', example: '0D, 1M, 2M, 3M' },
  notional: { name: 'Notional', example: '1e5, 1e6', log: true },
  coupon: { name: 'Coupon', example: '1% to 3% by 0.5%' },
  couponBarrier: { name: 'Coupon barrier', example: '60% to 90% by 10%' },
  knockIn: { name: 'Knock-in', example: '50% to 80% by 10%' },
  autocall: { name: 'First call level', example: '90% to 110% by 5%' },
  maturity: { name: 'Maturity', example: '0.25, 0.5, 1, 2' },
  epochs: { name: 'Epochs', example: '500, 1000, 2000, 4000', log: true },
  pdeWeight: { name: 'PDE weight w', example: '0.1, 1, 10', log: true },
  activation: { name: 'Activation', example: 'softplus, tanh, sigmoid' },
  paths: { name: 'Paths', example: '1e4, 1e5, 1e6, 1e7', log: true },
};
