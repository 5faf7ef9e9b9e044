/** Apart from the schemas, so that the command's help loads no validator. */

export const QUOTE_UNITS = ['percent', 'fraction', 'bp'] as const;
export const TIME_UNITS = ['years', 'months', 'days'] as const;
export const STRIKE_AXES = ['strike', 'moneyness', 'forward-moneyness', 'log-moneyness'] as const;
export const GRID_ROWS = ['expiries', 'strikes'] as const;
export const CHAIN_VALUES = ['prices', 'vols'] as const;
export const CHAIN_EXERCISES = ['european', 'american'] as const;
export const CURVE_KINDS = ['zero', 'discount', 'par', 'bill'] as const;
export const DIVIDEND_KINDS = ['yield', 'forward', 'cash'] as const;
export const COMPOUNDINGS = ['continuous', 'simple', 'annual', 'semiannual', 'quarterly'] as const;
