import { SAME_TIME } from '../../../../src-shared/finance/curves.ts';
import { noteEvents } from '../../../../src-shared/finance/products/note.ts';
import { stateToday } from '../../../../src-shared/finance/products.ts';
import type { Note } from '../../../../src-shared/finance/problem.ts';
import { correctKink, waitingShares } from './choice.ts';
import type { DatedGrid, Fixing } from './dated-grid.ts';
import { bandsOf, isIdle, layersOf, type Band } from './note-layers.ts';
import { solveOnDates, type DateRules, type GridAnswer, type Layers } from './recursion.ts';
import type { RiskSums } from './risk-sums.ts';
import { SmoothedBarriers } from './smoothed-barriers.ts';
import type { Period } from './timetable.ts';

/** What an observation costs for each node, in visits. */
export const OBSERVATION_VISITS = 8;

/** The step condition: turns the values after an observation into those before it. */
function observe(cells: SmoothedBarriers, bands: Band[][], discount: number, layers: Layers): void {
  const after = new Float64Array(layers.length);
  const { shares } = cells;
  const idle = bands.map(isIdle);
  for (let at = 0; at < layers[0].length; at++) {
    const whole = cells.locate(at);
    if (whole >= 0 && idle[whole]) continue;
    for (let s = 0; s < after.length; s++) after[s] = layers[s][at];
    for (let s = 0; s < after.length; s++) {
      let value = 0;
      for (let band = 0; band < shares.length; band++) {
        if (shares[band] === 0) continue;
        const { fixed, slope, onward } = bands[band][s];
        let inBand = discount * (slope === 0 ? fixed : fixed + slope * Math.exp(cells.logLevel));
        for (let n = 0; n < onward.length; n++) inBand += onward[n].weight * after[onward[n].layer];
        value += shares[band] * inBand;
      }
      layers[s][at] = value;
    }
  }
}

/** The transpose of `observe`, on densities. It gives the mass in each [band][layer] that is not idle. */
function carryForward(
  cells: SmoothedBarriers,
  bands: Band[][],
  volumes: Float64Array,
  densities: Layers,
): Float64Array[] {
  const after = new Float64Array(densities.length);
  const masses = bands.map(() => after.slice());
  const { shares } = cells;
  const idle = bands.map(isIdle);
  for (let at = 0; at < volumes.length; at++) {
    const whole = cells.locate(at);
    if (whole >= 0 && idle[whole]) continue;
    for (let band = 0; band < shares.length; band++) {
      if (shares[band] === 0) continue;
      for (let s = 0; s < after.length; s++) {
        const density = shares[band] * densities[s][at];
        const { onward } = bands[band][s];
        masses[band][s] += density * volumes[at];
        for (let n = 0; n < onward.length; n++)
          after[onward[n].layer] += onward[n].weight * density;
      }
    }
    for (let s = 0; s < after.length; s++) {
      densities[s][at] = after[s];
      after[s] = 0;
    }
  }
  return masses;
}

export function* solveNote(
  note: Note,
  grid: DatedGrid,
  periods: Period[],
  risk?: RiskSums,
): Generator<number, GridAnswer> {
  const { nodes, volumes } = grid;
  const events = noteEvents(note);
  // The coupon's barrier counts for the par coupon even when this note's own coupon is zero.
  const barriers = noteEvents({ ...note, coupon: 1 }).map((event) => event.barriers);
  const noteLayers = layersOf(note);
  const cells = new SmoothedBarriers(grid);
  const bandsOn = (date: number, fixing: Fixing): Band[][] => {
    cells.setDate(fixing, barriers[date]);
    return bandsOf(events[date], barriers[date], noteLayers);
  };
  const [gains, shares] = [grid.blank(), grid.blank()];
  /** The layers that the issuer may repay on a date. For each in turn, it writes what that gains. */
  function* callable(date: number, { discount }: Fixing, after: Layers): Generator<number> {
    const { issuerMayCall, time } = events[date];
    for (let s = 0; issuerMayCall && s < after.length; s++) {
      if (!noteLayers.isReached(s, time + SAME_TIME)) continue;
      for (let at = 0; at < gains.length; at++) gains[at] = after[s][at] - discount;
      yield s;
    }
  }
  const outlook = { callProbability: [] as number[], lossProbability: 0, annuity: 0 };

  const rules: DateRules = {
    events,
    weights: noteLayers.weights(stateToday(note)),
    isReached: noteLayers.isReached,
    outlookNeeds: note.issuerCall ? 'values' : 'densities',
    *back(date, fixing, layers) {
      for (const s of callable(date, fixing, layers)) {
        const values = layers[s];
        for (let at = 0; at < values.length; at++) if (gains[at] > 0) values[at] = fixing.discount;
        correctKink(nodes, gains, values, -1);
      }
      observe(cells, bandsOn(date, fixing), fixing.discount, layers);
      yield nodes.size * OBSERVATION_VISITS;
    },
    *forward(date, fixing, densities, after) {
      const bands = bandsOn(date, fixing);
      const masses = carryForward(cells, bands, volumes, densities).flatMap((row) => [...row]);
      const mean = (amount: (band: Band) => number): number =>
        bands.flat().reduce((total, band, j) => total + masses[j] * amount(band), 0);
      let called = mean(({ ending }) => +(ending === 'called'));
      for (const s of callable(date, fixing, after)) {
        waitingShares(nodes, gains, shares);
        const density = densities[s];
        for (let at = 0; at < density.length; at++) {
          called += density[at] * volumes[at] * (1 - shares[at]);
          density[at] *= shares[at];
        }
      }
      if (events[date].kind === 'observation') outlook.callProbability.push(called);
      outlook.lossProbability += mean(({ ending }) => +(ending === 'lost'));
      outlook.annuity += fixing.discount * mean(({ coupons }) => coupons);
      yield nodes.size * OBSERVATION_VISITS;
    },
  };
  return { today: yield* solveOnDates(grid, periods, rules, risk), outlook };
}
