import type { McSettings } from '../../../../src-shared/experiment/method-settings.ts';
import { FLAT_MEASURES } from '../../../../src-shared/finance/measures.ts';
import type { Note } from '../../../../src-shared/finance/problem.ts';
import { summariseDated } from '../../paths/dated-summary.ts';
import { joinParts, type GroupSums } from '../../paths/group-sums.ts';
import { layoutOf } from '../../paths/layout.ts';
import type { Solver } from '../../solver.ts';
import { samplingSeconds, simulate, withSettings } from '../run.ts';
import { outlookFrom } from './outlook.ts';
import { planNote } from './plan.ts';
import { noteWarnings } from './warnings.ts';

/** The risk measures' cost, as a share of the rest. */
const RISK_COST = 0.25;
/** Paths take this many times what the plan says. Its costs set the default paths, so they must stay. */
const SLOWDOWN = 2;

export const noteMonteCarlo: Solver<McSettings, GroupSums, Note> = {
  threaded: true,
  handles: {
    models: ['flat'],
    products: ['autocallable'],
    events: ['observation', 'daily knock-in'],
    measures: FLAT_MEASURES,
  },
  partCount: ({ problem, settings }) => planNote(problem, settings).parts,
  coreSeconds: ({ problem, settings, measures }) =>
    SLOWDOWN *
    samplingSeconds(planNote(problem, settings), settings) *
    (measures.length ? 1 + RISK_COST : 1),

  runPart({ problem, settings, measures }, part, context) {
    const plan = planNote(problem, settings);
    const { seed } = context;
    return simulate({ kind: 'note', problem, measures, plan, seed }, settings, part, context);
  },

  combine({ problem, settings, measures }, parts) {
    const groups = joinParts(parts);
    const layout = layoutOf(problem.market.spots.length, measures);
    const { valuation, extras } = summariseDated(problem.market, layout, groups);
    const warnings = noteWarnings(layout, groups);
    if (settings.controlVariate) warnings.push('A note has no control variate, so none was used.');
    const outlook = outlookFrom(problem.option, valuation.price, extras);
    const complete = { ...valuation, outlook, ...(warnings.length > 0 && { warnings }) };
    return { valuation: withSettings(complete, planNote(problem, settings), groups, settings) };
  },
};
