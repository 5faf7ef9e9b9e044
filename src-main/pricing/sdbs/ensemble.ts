// An ensemble is the `models` networks, or chains of them, that one task trains. Each is a member.
import { joinGreeks } from '../../../src-shared/finance/measures.ts';
import type { Bounds, Corrected, Greeks, Valuation } from '../../../src-shared/finance/results.ts';
import { deviation, mean, pooledError, pooledGreeks } from '../statistics.ts';

/** What one member says at one point, and what paths that it never saw add to that. */
export interface Estimate {
  own: Greeks;
  corrected?: Corrected;
  bounds?: Record<keyof Bounds, number>;
  samplingWarnings?: string[];
}

export interface Member extends Estimate {
  /** What is stored of it. */
  numbers: number[];
  engine: string;
  device: string;
  warnings: string[];
}

export const distinct = (texts: string[]): string[] => [...new Set(texts)];

export function withWarnings<Values extends Valuation>(values: Values, more: string[]): Values {
  if (more.length === 0) return values;
  return { ...values, warnings: distinct([...(values.warnings ?? []), ...more]) };
}

/** The mean of the members. The mean of valid bounds is a valid bound. */
export function ensembleOf(members: Estimate[]): Valuation {
  const owns = members.map(({ own }) => own);
  const corrected = members.flatMap((member) => member.corrected ?? []);
  const all = members.flatMap((member) => member.bounds ?? []);
  const of = (key: keyof Bounds): number[] => all.map((bounds) => bounds[key]);
  const pooled = {
    ...joinGreeks(owns, mean),
    ...(members.length > 1 && { spread: joinGreeks(owns, deviation) }),
    ...(corrected.length > 0 && { corrected: pooledGreeks(corrected) }),
    ...(all.length > 0 && {
      bounds: {
        lower: mean(of('lower')),
        lowerStderr: pooledError(of('lowerStderr')),
        upper: mean(of('upper')),
        upperStderr: pooledError(of('upperStderr')),
      },
    }),
  };
  return withWarnings(
    pooled,
    members.flatMap((member) => member.samplingWarnings ?? []),
  );
}

/** A paused run may hold members of a form that has since been replaced. */
export function checkForm(members: Member[], numbers: number): void {
  if (members.every((member) => member.numbers.length === numbers)) return;
  throw new Error(
    'An earlier version trained some models in another form. Retry to train all anew.',
  );
}

/** Adds where the members were trained, and what went amiss there. */
export function withEngines(valuation: Valuation, members: Member[]): Valuation {
  const [engine, device] = (['engine', 'device'] as const).map((key) =>
    distinct(members.map((member) => member[key])).join(', '),
  );
  return withWarnings(
    { ...valuation, engine, device },
    members.flatMap((member) => member.warnings),
  );
}
