import type { SdbsSettings } from '../../../../src-shared/experiment/method-settings.ts';
import type { Solver } from '../../solver.ts';
import type { Member } from '../ensemble.ts';
import { europeanSdbs as solver } from '../european/solver.ts';

type Listed = { corrected?: { values: number[]; errors: number[] } };

export const europeanSdbs = {
  ...solver,
  async runPart(order, index, context) {
    const part = await solver.runPart(order, index, context);
    const { corrected: it } = part;
    return { part, model: { corrected: it && { values: [it.price], errors: [it.stderr.price] } } };
  },
  combine: (order, parts) =>
    solver.combine(
      order,
      parts.map((it) => ('part' in it ? it.part : (it as Member))),
    ),
} as Solver<SdbsSettings, { part: Member; model: Listed } | Listed>;
