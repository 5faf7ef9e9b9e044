// The tail of a set of equally likely profits and losses.

/** Both are losses, so a positive number is money lost. */
export interface TailRisk {
  valueAtRisk: number;
  expectedShortfall: number;
  /** How many scenarios the tail holds: n × (1 − confidence), which need not be whole. */
  tail: number;
}

/**
 * `sorted` rises, so the worst comes first. The value at risk is the least loss in the tail, and
 * the expected shortfall the tail's mean loss, in which the last scenario counts by its share
 * (Acerbi and Tasche 2002). Null when the tail holds less than one scenario.
 */
export function tailRisk(sorted: ArrayLike<number>, confidence: number): TailRisk | null {
  // Rounded, as 500 × (1 − 0.99) is a little over 5 in binary.
  const tail = Number((sorted.length * (1 - confidence)).toPrecision(12));
  if (tail < 1) return null;
  let sum = 0;
  for (let k = 0; k < tail; k++) sum += sorted[k] * Math.min(tail - k, 1);
  return { valueAtRisk: 0 - sorted[Math.ceil(tail) - 1], expectedShortfall: 0 - sum / tail, tail };
}

/** A positive number is money lost. */
export interface Losses {
  var: number;
  expectedShortfall: number;
}

export interface TailOf {
  /** How many scenarios it holds: n × (1 − level), which need not be whole. */
  size: number;
  /** The losses of any P&L in the tail's own scenarios. Those of the trades add up to the book's. */
  lossesOf(pnl: ArrayLike<number>): Losses;
}

/** Rounded, as 500 × (1 − 0.99) is a little over 5 in binary. */
const tailSize = (count: number, level: number): number =>
  Number((count * (1 - level)).toPrecision(12));

/**
 * The value at risk is the least loss in the tail, and the expected shortfall the tail's mean loss,
 * in which the last scenario counts by its share (Acerbi and Tasche 2002).
 */
export function tailOf(whole: number[], level: number): TailOf {
  const size = tailSize(whole.length, level);
  const worst = [...whole.keys()].sort((a, b) => whole[a] - whole[b]).slice(0, Math.ceil(size));
  return {
    size,
    lossesOf: (pnl) => ({
      var: 0 - pnl[worst[worst.length - 1]],
      expectedShortfall: worst.reduce(
        (loss, s, k) => loss - (pnl[s] * Math.min(size - k, 1)) / size,
        0,
      ),
    }),
  };
}

/** [k]: the chance that at least `least` of n draws fall among the k worst of n. */
function reachChances(n: number, least: number): number[] {
  const reach = Math.ceil(8 * Math.sqrt(least) + 8);
  return Array.from({ length: n + 1 }, (_, k) => {
    if (k === 0 || k < least - reach) return 0;
    if (k === n || k > least + reach) return 1;
    let [logChance, fewer] = [n * Math.log1p(-k / n), 0];
    for (let j = 0; j < least; j++) {
      fewer += Math.exp(logChance);
      logChance += Math.log(((n - j) * k) / ((j + 1) * (n - k)));
    }
    return 1 - fewer;
  });
}

/**
 * The standard errors that come of having only these scenarios, taken as independent. That of the
 * VaR is its bootstrap's in closed form (Maritz and Jarrett 1978), and that of the shortfall comes
 * from the scatter of the losses past the VaR (Manistre and Hancock 2005).
 */
export function tailErrors(pnl: number[], level: number): Losses {
  const sorted = Float64Array.from(pnl).sort();
  const size = Math.max(tailSize(pnl.length, level), 1);
  const edge = sorted[Math.ceil(size) - 1];
  const chances = reachChances(pnl.length, Math.ceil(size));
  const deviation = (valueAt: (k: number) => number, chanceAt: (k: number) => number): number => {
    const moment = (power: number): number =>
      sorted.reduce((total, _, k) => total + chanceAt(k) * valueAt(k) ** power, 0);
    return Math.sqrt(Math.max(moment(2) - moment(1) ** 2, 0));
  };
  const ofVar = deviation(
    (k) => sorted[k] - edge,
    (k) => chances[k + 1] - chances[k],
  );
  const ofExcess = deviation(
    (k) => Math.max(edge - sorted[k], 0),
    () => 1 / pnl.length,
  );
  // With a few scenarios in the tail, their scatter says too little. A mean of them is no surer than the last.
  return {
    var: ofVar,
    expectedShortfall: Math.max((ofExcess * Math.sqrt(pnl.length)) / size, size < 5 ? ofVar : 0),
  };
}

/** The least of 1, 2 and 5 times a power of ten that is at least `size`. */
export function roundStep(size: number): number {
  const power = Math.floor(Math.log10(size));
  const steps = [1, 2, 5, 10].map((digit) => Number(`${digit}e${power}`));
  return steps.find((step) => step >= size * (1 - 1e-9)) ?? size;
}

/** Holds the values from `from` up to, but below, `to`. */
export interface Bin {
  from: number;
  to: number;
  count: number;
}

/** Bins of one round width, with an edge at zero so that none mixes profits with losses. */
export function histogram(sorted: ArrayLike<number>): Bin[] {
  const [least, most] = [sorted[0], sorted[sorted.length - 1]];
  const wanted = Math.min(Math.max(2 * Math.sqrt(sorted.length), 10), 80);
  const span = Math.max(most - least, 1e-6 * Math.abs(most)) || 1;
  const width = roundStep(span / wanted);
  const first = Math.floor(least / width);
  const edge = (k: number): number => Number(((first + k) * width).toPrecision(12));
  const bins = Array.from({ length: Math.floor(most / width) - first + 1 }, (_, k) => ({
    from: edge(k),
    to: edge(k + 1),
    count: 0,
  }));
  for (let i = 0; i < sorted.length; i++) bins[Math.floor(sorted[i] / width) - first].count++;
  return bins;
}
