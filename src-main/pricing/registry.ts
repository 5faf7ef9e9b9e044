import type { MethodName, MethodSettings } from '../../src-shared/method-settings.ts';
import {
  ju,
  kirk,
  lognormal,
  reciprocalGamma,
  shiftedLognormal,
} from './approximations/methods.ts';
import { exact } from './exact/method.ts';
import type { Method } from './method.ts';
import { quadrature } from './quadrature/method.ts';

const METHODS: Partial<Record<MethodName, Method<MethodSettings>>> = {
  exact,
  quadrature,
  lognormal,
  'reciprocal-gamma': reciprocalGamma,
  'shifted-lognormal': shiftedLognormal,
  ju,
  kirk,
};

export function methodFor(name: MethodName): Method<MethodSettings> {
  const method = METHODS[name];
  if (!method) throw new Error(`The method ${name} is not registered`);
  return method;
}
