import type { Integral, Integrand } from './integrand.ts';
import { BRISK_SIZES, GENTLE_SIZES, normalRule, TOP_LEVEL, type CentredRule } from './rules.ts';

/** A tensor rule: the dimensions that are above level 0, rising, each as dimension × LEVELS + level. */
type Index = number[];
const LEVELS = 32;
const dimensionOf = (entry: number): number => Math.floor(entry / LEVELS);
const levelOf = (entry: number): number => entry % LEVELS;

/** Seconds of work in one call of `refine`, and the most that one tensor rule may take. */
const SLICE = 0.1;
const LARGEST_RULE = 0.1;
const FEW_DIMENSIONS = 4;

/** A node of the tree that holds the tensor rules, with one branch for each entry of the index. */
interface Cell {
  /** The weighted sum over the rule's points that are off zero in all its dimensions. */
  sum: Float64Array;
  refined: boolean;
  branches?: Map<number, Cell>;
}

/** A rule on the edge of the grid, with what it changed. */
interface Candidate {
  index: Index;
  cell: Cell;
  surplus: Float64Array;
  points: number;
  priority: number;
}

/**
 * The dimension-adaptive sparse grid of Gerstner and Griebel (2003). It adds up differences of
 * tensor rules, going on where they are largest. Those on its edge estimate the error.
 */
export class SparseGrid implements Integral {
  readonly value: Float64Array;
  readonly error: Float64Array;
  work = 0;

  private readonly integrand: Integrand;
  private readonly rules: CentredRule[] = [];
  private readonly root: Cell;
  private edge: Candidate[];
  /** The surpluses of rules that are too large to refine, which stay in the error. */
  private readonly unresolved: Float64Array;
  private readonly point: Float64Array;
  private readonly sample: Float64Array;

  constructor(integrand: Integrand) {
    this.integrand = integrand;
    this.point = new Float64Array(integrand.dimensions);
    this.sample = new Float64Array(integrand.size);
    this.unresolved = new Float64Array(integrand.size);
    this.value = new Float64Array(integrand.size);
    integrand.evaluate(this.point, this.value);
    this.error = this.value.map(Math.abs);
    this.root = { sum: this.value.slice(), refined: false };
    this.edge = [{ index: [], cell: this.root, surplus: this.root.sum, points: 1, priority: 0 }];
  }

  get exhausted(): boolean {
    return this.edge.length === 0;
  }

  wants(budget: number): boolean {
    return this.work < budget;
  }

  refine(scales: Float64Array): void {
    for (const candidate of this.edge) {
      let largest = 0;
      for (let k = 0; k < scales.length; k++) {
        largest = Math.max(largest, Math.abs(candidate.surplus[k]) / scales[k]);
      }
      candidate.priority = largest / Math.sqrt(candidate.points);
    }
    const queue = this.edge.sort((a, b) => b.priority - a.priority);
    const until = this.work + Math.min(SLICE, this.work / 4);
    this.edge = [];
    let taken = 0;
    do this.expand(queue[taken++]);
    while (taken < queue.length / 4 && this.work < until);
    this.edge = queue.slice(taken).concat(this.edge);

    this.error.set(this.unresolved);
    for (const { surplus } of this.edge) addSizes(this.error, surplus);
  }

  /**
   * Adds the next finer rule in each dimension. A rule waits until its coarser neighbours are
   * refined, which keeps many dimensions affordable. In few, where a rough patch off the axes
   * could stay hidden that way, the neighbours are added at once.
   */
  private expand({ index, cell, surplus }: Candidate): void {
    const { dimensions, cost } = this.integrand;
    cell.refined = true;
    let complete = true;
    for (let dimension = 0; dimension < dimensions; dimension++) {
      const finer = raised(index, dimension);
      const eager = dimensions <= FEW_DIMENSIONS;
      if (!eager && !finer.every((_, at) => this.find(lowered(finer, at))?.refined)) continue;
      const tooFine = finer.some((entry) => levelOf(entry) > TOP_LEVEL);
      if (tooFine || this.pointsOf(finer) * cost > LARGEST_RULE) complete = false;
      else this.add(finer);
    }
    if (!complete) addSizes(this.unresolved, surplus);
  }

  private pointsOf(index: Index): number {
    return index.reduce((count, entry) => count * this.rule(entry).nodes.length, 1);
  }

  private add(index: Index): void {
    if (this.find(index)) return;
    index.forEach((_, at) => this.add(lowered(index, at)));
    const points = this.pointsOf(index);
    const cell: Cell = { sum: new Float64Array(this.value.length), refined: false };
    this.sumOffCentre(index, 0, 1, cell.sum);
    const parent = this.find(index.slice(0, -1)) ?? this.root;
    (parent.branches ??= new Map()).set(index[index.length - 1], cell);

    const surplus = new Float64Array(this.value.length);
    this.difference(index, 0, this.root, 1, surplus);
    addScaled(this.value, surplus, 1);
    this.edge.push({ index, cell, surplus, points, priority: 0 });
    // Keeping a rule costs about as much as this many points.
    this.work += (points + 2 ** index.length + 10) * this.integrand.cost;
  }

  private sumOffCentre(index: Index, at: number, weight: number, sum: Float64Array): void {
    if (at === index.length) {
      this.integrand.evaluate(this.point, this.sample);
      addScaled(sum, this.sample, weight);
      return;
    }
    const { nodes, weights } = this.rule(index[at]);
    const dimension = dimensionOf(index[at]);
    for (let i = 0; i < nodes.length; i++) {
      this.point[dimension] = nodes[i];
      this.sumOffCentre(index, at + 1, weight * weights[i], sum);
    }
    this.point[dimension] = 0;
  }

  /** In each dimension: this level's outer nodes, less the last level's, and the change at zero. */
  private difference(
    index: Index,
    at: number,
    cell: Cell | undefined,
    weight: number,
    out: Float64Array,
  ): void {
    if (!cell) return;
    if (at === index.length) {
      addScaled(out, cell.sum, weight);
      return;
    }
    const entry = index[at];
    const centreChange = this.rule(entry).centreWeight - this.rule(entry - 1).centreWeight;
    this.difference(index, at + 1, cell.branches?.get(entry), weight, out);
    this.difference(index, at + 1, cell.branches?.get(entry - 1), -weight, out);
    this.difference(index, at + 1, cell, weight * centreChange, out);
  }

  private find(index: Index): Cell | undefined {
    let cell: Cell | undefined = this.root;
    for (const entry of index) cell = cell?.branches?.get(entry);
    return cell;
  }

  private rule(entry: number): CentredRule {
    const level = levelOf(entry);
    const { dimensions, reach } = this.integrand;
    const sizes = dimensions <= FEW_DIMENSIONS ? BRISK_SIZES : GENTLE_SIZES;
    return (this.rules[level] ??= normalRule(level, sizes, reach));
  }
}

function raised(index: Index, dimension: number): Index {
  const at = index.findIndex((entry) => dimensionOf(entry) >= dimension);
  if (at >= 0 && dimensionOf(index[at]) === dimension) return index.with(at, index[at] + 1);
  return index.toSpliced(at < 0 ? index.length : at, 0, dimension * LEVELS + 1);
}

function lowered(index: Index, at: number): Index {
  return levelOf(index[at]) > 1 ? index.with(at, index[at] - 1) : index.toSpliced(at, 1);
}

function addScaled(total: Float64Array, terms: Float64Array, weight: number): void {
  for (let k = 0; k < total.length; k++) total[k] += weight * terms[k];
}

function addSizes(total: Float64Array, terms: Float64Array): void {
  for (let k = 0; k < total.length; k++) total[k] += Math.abs(terms[k]);
}
