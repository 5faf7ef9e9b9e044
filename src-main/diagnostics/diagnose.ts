import type { Finding } from '../../src-shared/api.ts';
import { addonProblem } from '../pricing/sdbs/engines/addon.ts';

export function diagnose(): Promise<Finding[]> {
  const problem = addonProblem();
  return Promise.resolve([
    { topic: 'Native kernel', status: problem ? 'problem' : 'ok', detail: problem ?? 'Loaded.' },
  ]);
}
