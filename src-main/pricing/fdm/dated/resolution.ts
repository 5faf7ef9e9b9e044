// How fine the grids of a contract with dates are. Three are solved: a fine one, one of half the
// steps in space and time, and one between, which parts the error in space from that in time.
import type { FdmSettings } from '../../../../src-shared/experiment/method-settings.ts';
import { sum } from '../../../math/vectors.ts';
import { legLawOf } from '../../../models/lognormal-law.ts';
import { hasSkew } from '../../../models/model.ts';
import type { DatedCoordinates } from './dated-coordinates.ts';
import type { Layout } from './dated-grid.ts';
import type { GridProblem } from './grid-problem.ts';
import type { Period, Timetable } from './timetable.ts';

export interface DatedResolution {
  layout: Layout;
  periods: Period[];
}

export interface Defaults {
  /** Of the fine grid. */
  spaceSteps: number;
  timeSteps: number;
  /** In deviations over the life. */
  focus: number;
  /** In years. Today's Greeks need cells well inside the move to that date. */
  firstDate: number;
}

/** Nodes crowd on a single tie. The third tie of three assets runs across the grid, so they cannot. */
const TIE_FOCUS = 0.2;
const TIES_FOCUS = 1;
/** Each step of an American option is a period of its own, and takes memory. */
export const MOST_TIME_STEPS = 100_000;
const LEAST_FOCUS = 0.05;

/** A local vol turns most sharply near the money, and its tails are long. */
const SKEW_FOCUS = 0.6;

/** Under a skew the axes cannot turn, so two assets that move nearly as one need more steps. */
function stepsForCorrelation({ model }: GridProblem): number {
  if (!hasSkew(model) || model.assets.length !== 2) return 1;
  return Math.min(Math.max((0.25 / (1 - Math.abs(model.correlation[0][1]))) ** 0.25, 1), 1.6);
}

/** The least share of any asset's variance that comes by a time. */
function varianceShare({ model, option }: GridProblem, time: number): number {
  const legs = model.assets.map((_, asset) => ({ asset, weights: [1] }));
  const [early, whole] = [time, option.maturity].map(
    (it) => legLawOf(model, [it], legs).covariance,
  );
  return Math.min(time / option.maturity, ...early.map((row, i) => row[i] / whole[i][i] || 1));
}

/** The fine grid, then the coarse one, then the coarse nodes with the fine steps. */
export function resolutions(
  problem: GridProblem,
  coordinates: DatedCoordinates,
  timetable: Timetable,
  defaults: Defaults,
  settings: FdmSettings,
): DatedResolution[] {
  const { reaches, depths, tieAxes } = coordinates;
  const early = 8 * Math.sqrt(varianceShare(problem, defaults.firstDate));
  const usual = defaults.focus * (depths ? SKEW_FOCUS : 1);
  const focus = Math.min(usual, Math.max(early, LEAST_FOCUS));
  const focuses = reaches.map((_, k) =>
    k >= tieAxes ? focus : tieAxes === 1 ? Math.min(focus, TIE_FOCUS) : TIES_FOCUS,
  );
  // A tighter focus thins the outer nodes, which more steps make up for.
  const reach = Math.max(...reaches);
  const stretch = Math.asinh(reach / focus) / Math.asinh(reach / usual);
  const stretched = defaults.spaceSteps * stretch ** (1 / Math.max(reaches.length - 1, 1));
  const wanted = settings.spaceSteps ?? stretched * stepsForCorrelation(problem);
  // Both grids have a node on the centre.
  const spaceSteps = 4 * Math.max(Math.ceil(wanted / 4 - 1e-9), 4);
  const belows = reaches.map((above, k) => {
    const [down, up] = [depths?.[k] ?? above, above].map((far) => Math.asinh(far / focus));
    const coarse = spaceSteps / 2;
    return Math.min(Math.max(Math.round((coarse * down) / (down + up)), 3), coarse - 3) / coarse;
  });
  const scaledSteps =
    settings.timeSteps ??
    (defaults.timeSteps * (settings.spaceSteps ?? defaults.spaceSteps)) / defaults.spaceSteps;
  const timeSteps = Math.min(scaledSteps, MOST_TIME_STEPS);
  return [
    [spaceSteps, 2],
    [spaceSteps / 2, 1],
    [spaceSteps / 2, 2],
  ].map(([steps, multiple]) => ({
    layout: { coordinates, focuses, belows, spaceSteps: steps },
    periods: timetable(multiple, timeSteps),
  }));
}

/** What a result reports. */
export function settingsOf([{ layout, periods }]: DatedResolution[]): Record<string, unknown> {
  const timeSteps = sum(periods.map(({ steps }) => steps.length));
  return { scheme: 'adi', spaceSteps: layout.spaceSteps, timeSteps, extrapolated: true };
}
