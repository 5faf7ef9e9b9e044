import { range } from '../../math/vectors.ts';

/** A variable is held within this many deviations of its mean, where a polynomial is still tame. */
const FURTHEST = 4;
const FIRST_DEGREE = 5;
const MAIN_DEGREE = 3;

/** How one date's variables are standardised. A factor of 0 marks one that does not vary. */
export interface Scaling {
  centres: number[];
  factors: number[];
}

/** Each term lists the variables that it multiplies, and comes after the term without its last. */
function termsFor(varying: number[], main: number): number[][] {
  const leading = varying.filter((variable) => variable < main);
  const terms: number[][] = [[]];
  for (const term of terms) {
    for (const variable of leading.filter((it) => it >= (term.at(-1) ?? 0))) {
      if (term.length < (variable === 0 ? FIRST_DEGREE : MAIN_DEGREE))
        terms.push([...term, variable]);
    }
  }
  for (const extra of varying.filter((variable) => variable >= main)) {
    terms.push([extra], [extra, extra], ...leading.map((variable) => [extra, variable]));
    if (leading.includes(0)) terms.push([extra, 0, 0]);
  }
  return terms;
}

/**
 * Polynomials in standardised variables: up to the fifth power of the first, cubic in the main
 * ones together, and each other variable alone, squared and times each main one.
 */
export class Basis {
  readonly size: number;
  private readonly centres: Float64Array;
  private readonly factors: Float64Array;
  private readonly standard: Float64Array;
  /** Term k is term parents[k] times variable variables[k]. */
  private readonly parents: Int32Array;
  private readonly variables: Int32Array;

  constructor({ centres, factors }: Scaling, main: number) {
    const terms = termsFor(
      range(factors.length).filter((k) => factors[k] > 0),
      main,
    );
    const names = terms.map((term) => term.join());
    this.size = terms.length;
    this.centres = Float64Array.from(centres);
    this.factors = Float64Array.from(factors);
    this.standard = new Float64Array(factors.length);
    this.parents = Int32Array.from(terms, (term) => names.indexOf(term.slice(0, -1).join()));
    this.variables = Int32Array.from(terms, (term) => term.at(-1) ?? 0);
  }

  /** Writes the terms of the variables that start at `values[start]`. */
  evaluate(values: Float64Array, start: number, out: Float64Array): void {
    const { centres, factors, standard, parents, variables } = this;
    for (let v = 0; v < standard.length; v++) {
      const x = (values[start + v] - centres[v]) * factors[v];
      standard[v] = x > FURTHEST ? FURTHEST : x < -FURTHEST ? -FURTHEST : x;
    }
    out[0] = 1;
    for (let k = 1; k < parents.length; k++) out[k] = out[parents[k]] * standard[variables[k]];
  }
}

/** From `count` rows of `width` variables. */
export function scalingOf(rows: Float64Array, count: number, width: number): Scaling {
  const scaling: Scaling = { centres: [], factors: [] };
  for (let v = 0; v < width; v++) {
    let [sum, squares] = [0, 0];
    for (let at = v; at < count * width; at += width) {
      sum += rows[at] - rows[v];
      squares += (rows[at] - rows[v]) ** 2;
    }
    const deviation = Math.sqrt(Math.max(squares / count - (sum / count) ** 2, 0));
    scaling.centres.push(rows[v] + sum / count);
    scaling.factors.push(deviation > 1e-9 ? 1 / deviation : 0);
  }
  return scaling;
}

/** With fewer paths than this to a term, a date's fit keeps only the first variable, or is skipped. */
const PATHS_A_TERM = 8;

export function affordableScaling(
  rows: Float64Array,
  count: number,
  width: number,
  main: number,
): Scaling | undefined {
  if (count === 0) return undefined;
  const full = scalingOf(rows, count, width);
  const plain = { ...full, factors: full.factors.map((factor, v) => (v === 0 ? factor : 0)) };
  return [full, plain].find((it) => PATHS_A_TERM * new Basis(it, main).size <= count);
}
