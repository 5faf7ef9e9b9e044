// A note's value is linear in its missed coupons, with a slope that the knock-in leaves alone. So
// the grid holds at most three states, and the value in any other is a sum of theirs. An issuer's
// call bends that line, and every count of missed coupons is then a layer of its own.
import type { Observation } from '../../../../src-shared/finance/events.ts';
import { stateToday } from '../../../../src-shared/finance/products.ts';
import type { Note, NoteState } from '../../../../src-shared/finance/problem.ts';
import { range } from '../../../math/vectors.ts';

export interface NoteLayers {
  states: NoteState[];
  /** The multiple of each layer in a state's value. */
  weights(state: NoteState): number[];
  isReached(layer: number, time: number): boolean;
}

function everyState(note: Note, canKnockIn: boolean, canMiss: boolean): NoteLayers {
  const { times } = note.observations;
  const counts = range(canMiss ? times.length : 1).flatMap((k) => [k, note.missedCoupons + k]);
  const states = [...new Set(counts)].flatMap((missedCoupons) =>
    (canKnockIn ? [false, true] : [note.knockedIn]).map((knockedIn) => ({
      missedCoupons,
      knockedIn,
    })),
  );
  return {
    states,
    weights: ({ missedCoupons, knockedIn }) =>
      states.map((own) => +(own.missedCoupons === missedCoupons && own.knockedIn === knockedIn)),
    isReached(layer, time) {
      const [{ missedCoupons }, past] = [states[layer], times.filter((it) => it < time).length];
      return !canMiss || missedCoupons < past || missedCoupons === note.missedCoupons + past;
    },
  };
}

export function layersOf(note: Note): NoteLayers {
  const { knockedIn, missedCoupons } = stateToday(note);
  const canKnockIn = !knockedIn && note.knockIn > 0 && note.knockInObserved !== 'maturity';
  const canMiss = note.memory && note.couponBarrier > 0;
  if (note.issuerCall) return everyState(note, canKnockIn, canMiss);
  const isOwed = canMiss || missedCoupons > 0;
  const present = <Item>([base, knocked, missed]: Item[]): Item[] => [
    base,
    ...(canKnockIn ? [knocked] : []),
    ...(isOwed ? [missed] : []),
  ];
  return {
    states: present([
      { missedCoupons: 0, knockedIn },
      { missedCoupons: 0, knockedIn: true },
      { missedCoupons: 1, knockedIn },
    ]),
    weights(state) {
      const knocked = canKnockIn && state.knockedIn ? 1 : 0;
      const missed = isOwed ? state.missedCoupons : 0;
      return present([1 - knocked - missed, knocked, missed]);
    },
    isReached: () => true,
  };
}

/** What an observation does to one layer while the level is between two barriers. */
export interface Band {
  /** The cash is `fixed` + `slope` × the level. */
  fixed: number;
  slope: number;
  coupons: number;
  /** The layers whose multiples make what follows. */
  onward: { layer: number; weight: number }[];
  ending?: 'called' | 'repaid' | 'lost';
}

/** [band][layer], from below the first of the rising `barriers` to above the last. */
export function bandsOf(event: Observation, barriers: number[], layers: NoteLayers): Band[][] {
  return [0, ...barriers].map((level) =>
    layers.states.map((state) => {
      const { cash, slope, coupons, next } = event.settle(level, state);
      const hasEnded = typeof next === 'string';
      return {
        fixed: cash - slope * level,
        slope,
        coupons,
        onward: (hasEnded ? [] : layers.weights(next)).flatMap((weight, layer) =>
          weight === 0 ? [] : { layer, weight },
        ),
        ending: hasEnded ? next : undefined,
      };
    }),
  );
}

/** Whether a band pays nothing and leaves every layer as it is, like most of a daily watch. */
export function isIdle(band: Band[]): boolean {
  return band.every(
    ({ fixed, slope, coupons, onward }, layer) =>
      fixed === 0 &&
      slope === 0 &&
      coupons === 0 &&
      onward.length === 1 &&
      onward[0].layer === layer,
  );
}
