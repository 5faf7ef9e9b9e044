import { affordableScaling, Basis, type Scaling } from './basis.ts';
import { LeastSquares } from './least-squares.ts';

/** On one date, the value of going on over the state's scale is the basis times the coefficients. */
export interface Regression extends Scaling {
  coefficients: number[];
}

/** The paths that have a choice on one date. Amounts are over each path's scale. */
export interface Samples {
  count: number;
  /** [sample][width]. The first `main` variables matter most. */
  variables: Float64Array;
  width: number;
  main: number;
  /** What going on came to pay. */
  targetOf(sample: number): number;
  /** What a hedge gained meanwhile. Its mean is zero, so it only soaks up noise, and the fit leaves it out. */
  hedgeOf(sample: number): number;
}

/** The hedge's gain, alone and times the first variable. */
const HEDGE_TERMS = 2;

/** The regression of Longstaff and Schwartz (2001), or null where the samples are too few. */
export function regress({
  count,
  variables,
  width,
  main,
  targetOf,
  hedgeOf,
}: Samples): Regression | null {
  const scaling = affordableScaling(variables, count, width, main);
  if (!scaling) return null;
  const basis = new Basis(scaling, main);
  const { size } = basis;
  const fit = new LeastSquares(size + HEDGE_TERMS);
  const { row } = fit;
  for (let c = 0; c < count; c++) {
    basis.evaluate(variables, c * width, row);
    row[size] = hedgeOf(c);
    row[size + 1] = row[size] * variables[c * width];
    row[size + HEDGE_TERMS] = targetOf(c);
    fit.add();
  }
  return { ...scaling, coefficients: fit.solve().slice(0, size) };
}

export class Predictor {
  private readonly basis: Basis;
  private readonly terms: Float64Array;
  private readonly coefficients: Float64Array;

  constructor(regression: Regression, main: number) {
    this.basis = new Basis(regression, main);
    this.terms = new Float64Array(this.basis.size);
    this.coefficients = Float64Array.from(regression.coefficients);
  }

  /** For the variables that start at `values[start]`. */
  at(values: Float64Array, start = 0): number {
    const { terms, coefficients } = this;
    this.basis.evaluate(values, start, terms);
    let total = 0;
    for (let term = 0; term < terms.length; term++) total += coefficients[term] * terms[term];
    return total;
  }
}
