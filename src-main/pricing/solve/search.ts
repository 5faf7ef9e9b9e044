// Finds where a function that is dear, and may be sampled, crosses zero.

export interface Trial {
  value: number;
  /** The price less the target. */
  gap: number;
  /** The price's own stated error. */
  error: number;
}

/** A gap within so many errors may have either sign. */
const NOISE = 3;

const sideOf = ({ gap, error }: Trial): number =>
  Math.abs(gap) > NOISE * error ? Math.sign(gap) : 0;

export const slopeBetween = (one: Trial, other: Trial): number =>
  (other.gap - one.gap) / (other.value - one.value);

/** The neighbours between which the gap changes its sign. A change within the noise counts last. */
export function crossings(trials: Trial[]): [Trial, Trial][] {
  const firm = firmCrossings(trials);
  return firm.length > 0 ? firm : firmCrossings(trials.map((trial) => ({ ...trial, error: 0 })));
}

/** Noise about one crossing counts once. */
function firmCrossings(trials: Trial[]): [Trial, Trial][] {
  const sided = trials.filter((it, k) => sideOf(it) !== 0 || k === 0 || k === trials.length - 1);
  return sided.slice(1).flatMap((high, k): [Trial, Trial][] => {
    const within = trials.slice(trials.indexOf(sided[k]), trials.indexOf(high) + 1);
    const past = within.findIndex(({ gap }) => Math.sign(gap) !== Math.sign(sided[k].gap));
    return past > 0 && high.gap * sided[k].gap <= 0 ? [[within[past - 1], within[past]]] : [];
  });
}

/** Adds trials about the highest and the lowest, where they lie inside. A peak may hide two crossings. */
export async function withPeaks(
  trials: Trial[],
  tryAt: (value: number) => Promise<Trial>,
): Promise<Trial[]> {
  const all = [...trials];
  for (const sign of [1, -1]) {
    for (let added = 0; added < 5; added++) {
      const heights = all.map(({ gap }) => sign * gap);
      const k = heights.indexOf(Math.max(...heights));
      const isPeak = heights[k] - Math.max(heights[0], heights.at(-1)!) > NOISE * all[k].error;
      if (!isPeak) break;
      const [below, at, above] = all.slice(k - 1, k + 2).map(({ value }) => value);
      const goesUp = above - at > at - below;
      all.splice(goesUp ? k + 1 : k, 0, await tryAt((at + (goesUp ? above : below)) / 2));
    }
  }
  return all;
}

export interface Search {
  /** The first value to try, and the slope expected there. */
  value: number;
  slope: number;
  /** The least and most value. */
  limits: [number, number];
  isDone(trial: Trial, count: number): boolean;
}

const MOST_TRIALS = 60;

/** Secant steps, kept within what has been bracketed. It gives the last trial, and the slope there. */
export async function closeIn<Tried extends Trial>(
  tryAt: (value: number) => Promise<Tried>,
  { value, slope, limits, isDone }: Search,
): Promise<{ trial: Tried; slope: number }> {
  let [low, high] = limits;
  let trial = await tryAt(value);
  const isRising = slope > 0;
  for (let count = 1; count < MOST_TRIALS && !isDone(trial, count); count++) {
    if (trial.gap > 0 === isRising) high = trial.value;
    else low = trial.value;
    const step = trial.value - trial.gap / slope;
    const next = step > low && step < high ? step : (low + high) / 2;
    if (next === trial.value) break;
    const before = trial;
    trial = await tryAt(next);
    // Over a step that few paths notice, a secant would measure their noise.
    const secant = slopeBetween(before, trial);
    if (Math.abs(trial.gap - before.gap) > trial.error && secant * slope > 0) slope = secant;
  }
  return { trial, slope };
}
