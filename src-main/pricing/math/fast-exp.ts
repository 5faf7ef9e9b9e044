const STEPS = 256;
const REACH = 700;
/** e^k for whole k from −REACH up, and e^(j / STEPS). */
const WHOLE = Float64Array.from({ length: 2 * REACH + 1 }, (_, k) => Math.exp(k - REACH));
const FRACTION = Float64Array.from({ length: STEPS }, (_, j) => Math.exp(j / STEPS));

/** e^x within a few roundings. Unlike Math.exp, the compiler can inline it in a loop. */
export function fastExp(x: number): number {
  if (!(Math.abs(x) < REACH)) return Math.exp(x);
  const step = (x * STEPS + (REACH * STEPS + 0.5)) | 0;
  const rest = x - (step - REACH * STEPS) * (1 / STEPS);
  const series = 1 + rest * (1 + rest * (1 / 2 + rest * (1 / 6 + rest * (1 / 24))));
  return WHOLE[step >> 8] * FRACTION[step & (STEPS - 1)] * series;
}
