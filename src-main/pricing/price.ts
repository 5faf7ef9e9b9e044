// The one way to a price. Jobs, the command and the library all come through here.
import { solvingWork } from './solve/solving-work.ts';
import { plainContext, type Priced, type RunContext } from './solver.ts';
import { runAll, runnable, valuationWork, type PriceRequest, type Work } from './work.ts';

export type { PriceRequest, Work };

/** The work that a request needs, or else why its method cannot price the problem. */
export function prepare(request: PriceRequest): Work | string {
  const work = valuationWork(request);
  return typeof work === 'string' || !request.solve
    ? work
    : solvingWork(request, request.solve, work);
}

export function whyUnsupported(request: PriceRequest): string | undefined {
  const work = prepare(request);
  return typeof work === 'string' ? work : undefined;
}

/** Throws when the method cannot price the problem, or its settings can never work. */
export function workFor(request: PriceRequest): Work {
  return runnable(prepare(request));
}

export async function price(
  request: PriceRequest,
  context: RunContext = plainContext(),
): Promise<Priced> {
  return runAll(workFor(request), context);
}
