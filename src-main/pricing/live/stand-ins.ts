// Quick settings that give a rough figure while `auto` would take too long.
import type { MethodSettings } from '../../../src-shared/experiment/method-settings.ts';
import { joinGreeks } from '../../../src-shared/finance/measures.ts';
import type { Valuation } from '../../../src-shared/finance/results.ts';
import { runAll, runnable, valuationWork, type PriceRequest } from '../work.ts';
import type { RunContext } from '../solver.ts';

type Asked = Omit<PriceRequest, 'settings'>;

const PATHS = Array.from({ length: 14 }, (_, k) => 2 ** (22 - k));
const SPACE_STEPS = [400, 200, 128, 96, 64, 48, 32];

/** The best method first, and its dearest settings first. */
const LADDER: MethodSettings[] = [
  ...PATHS.map((paths) => ({ method: 'mc', sampler: 'sobol', paths }) as const),
  { method: 'fdm' },
  ...SPACE_STEPS.map((spaceSteps) => ({ method: 'fdm', spaceSteps }) as const),
  ...PATHS.map((paths) => ({ method: 'lsm', paths }) as const),
];

export interface StandIn {
  settings: MethodSettings;
  coreSeconds: number;
}

/** The best stand-in that fits the time, or else the quickest. */
export function standInFor(asked: Asked, seconds: number): StandIn | undefined {
  let quickest: StandIn | undefined;
  for (const settings of LADDER) {
    const work = valuationWork({ ...asked, settings });
    if (typeof work === 'string' || work.refusal) continue;
    const { coreSeconds } = work;
    if (coreSeconds <= seconds) return { settings, coreSeconds };
    if (coreSeconds < (quickest?.coreSeconds ?? Infinity)) quickest = { settings, coreSeconds };
  }
  return quickest;
}

/** A grid of a given size states no error, so its gap to one of half the steps stands for that. */
export async function priceRoughly(
  asked: Asked,
  settings: MethodSettings,
  context: RunContext,
): Promise<Valuation> {
  const { valuation } = await runAll(runnable(valuationWork({ ...asked, settings })), context);
  if (settings.method !== 'fdm' || !settings.spaceSteps || valuation.accuracy) return valuation;
  const halved = { ...settings, spaceSteps: settings.spaceSteps / 2 };
  const coarse = await runAll(runnable(valuationWork({ ...asked, settings: halved })), context);
  const gaps = joinGreeks([valuation, coarse.valuation], ([one, other]) => Math.abs(one - other));
  return { ...valuation, accuracy: gaps };
}
