export const mean = (values: number[]): number =>
  values.reduce((sum, value) => sum + value, 0) / (values.length || 1);

/** The lower of the two in the middle, and 0 of nothing. */
export const median = (values: number[]): number =>
  Float64Array.from(values)
    .sort()
    .at((values.length - 1) >> 1) ?? 0;

function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** The products of `a` with each of `others`. Four at a time, as one sum waits on its own additions. */
function dots(a: Float64Array, others: Float64Array[]): number[] {
  const sums: number[] = [];
  while (sums.length + 4 <= others.length)
    sums.push(...fourDots(a, others.slice(sums.length, sums.length + 4)));
  return [...sums, ...others.slice(sums.length).map((other) => dot(a, other))];
}

function fourDots(a: Float64Array, [b, c, d, e]: Float64Array[]): number[] {
  let withB = 0;
  let withC = 0;
  let withD = 0;
  let withE = 0;
  for (let i = 0; i < a.length; i++) {
    withB += a[i] * b[i];
    withC += a[i] * c[i];
    withD += a[i] * d[i];
    withE += a[i] * e[i];
  }
  return [withB, withC, withD, withE];
}

function centredOf(series: Float64Array): Float64Array {
  let sum = 0;
  for (let i = 0; i < series.length; i++) sum += series[i];
  const centred = new Float64Array(series.length);
  for (let i = 0; i < series.length; i++) centred[i] = series[i] - sum / series.length;
  return centred;
}

/** Sample deviations, scaled to a year, and Pearson's correlation. A constant price has none. */
export function volsAndCorrelation(
  returns: Float64Array[],
  periodsPerYear: number,
): { vols: number[]; correlation: number[][] } {
  const centred = returns.map(centredOf);
  const norms = centred.map((series) => Math.sqrt(dot(series, series)));
  const lower = centred.map((series, i) =>
    dots(series, centred.slice(0, i)).map((product, j) => {
      const scale = norms[i] * norms[j];
      return scale === 0 ? 0 : Math.max(-1, Math.min(1, product / scale));
    }),
  );
  return {
    vols: norms.map((norm) => norm * Math.sqrt(periodsPerYear / (returns[0].length - 1))),
    correlation: norms.map((_, i) =>
      norms.map((_, j) => (i === j ? 1 : (lower[i][j] ?? lower[j][i]))),
    ),
  };
}

export const pearson = (a: number[], b: number[]): number =>
  volsAndCorrelation([Float64Array.from(a), Float64Array.from(b)], 1).correlation[0][1];
