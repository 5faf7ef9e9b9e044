import { formulaMethod } from '../formulas/formula.ts';
import { juPrice } from './ju.ts';
import { kirkFormula } from './kirk.ts';
import { lognormalPrice, shiftedLognormalPrice } from './lognormal.ts';
import { momentFit } from './moments.ts';
import { reciprocalGammaPrice } from './reciprocal-gamma.ts';

export const lognormal = formulaMethod(momentFit('positive', lognormalPrice));
export const reciprocalGamma = formulaMethod(momentFit('positive', reciprocalGammaPrice));
export const shiftedLognormal = formulaMethod(momentFit('any sign', shiftedLognormalPrice));
export const ju = formulaMethod(momentFit('positive', juPrice));
export const kirk = formulaMethod(kirkFormula);
