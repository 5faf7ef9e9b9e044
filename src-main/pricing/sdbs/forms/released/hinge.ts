import { UNSET } from '../../../../math/unset.ts';
import { millsRatio, normalPdf } from '../../../../math/normal.ts';
import {
  chain,
  divide,
  multiply,
  newJet,
  squareRoot,
  type Frame,
  type Jet,
} from '../../../../network/jets.ts';

/** z / √(1 + z²/16): near z while that is small, and never past ±4. */
export function squash(out: Jet, jet: Jet): void {
  const z = jet[0];
  const shrink = 1 / Math.sqrt(1 + (z * z) / 16);
  const slope = shrink * shrink * shrink;
  chain(out, jet, z * shrink, slope, (-3 / 16) * z * slope * shrink * shrink);
}

/** A kink max(m, 0), smoothed by a normal of deviation s, and the network's view of it. */
export class Hinge {
  /** s·(zΦ(z) + φ(z)), with z = m / s. */
  readonly value: Jet;
  /** 1 / (1 + z²/4): how near the kink is. */
  readonly nearness: Jet;
  /** s times the nearness: the room that the network has to correct the value. */
  readonly room: Jet;
  /** z, squashed, since s falls to zero at maturity. */
  readonly input: Jet;
  private readonly deviation: Jet;
  private readonly z: Jet;
  private density = UNSET;
  private chance = UNSET;

  constructor(frame: Frame) {
    this.value = newJet(frame);
    this.nearness = newJet(frame);
    this.room = newJet(frame);
    this.input = newJet(frame);
    this.deviation = newJet(frame);
    this.z = newJet(frame);
  }

  smooth(margin: Jet, variance: Jet): void {
    const { value, deviation } = this;
    squareRoot(deviation, variance);
    divide(this.z, margin, deviation);
    const z = this.z[0];
    const density = (this.density = normalPdf(z));
    const tail = density * millsRatio(Math.abs(z));
    const chance = (this.chance = z > 0 ? 1 - tail : tail);

    // The value is homogeneous in (m, s), so its Hessian is φ/s times the square of s·Dz.
    const last = value.length - 1;
    let squares = 0;
    for (let c = 0; c <= last; c++) value[c] = chance * margin[c] + density * deviation[c];
    for (let j = 1; j < last; j++) squares += this.z[j] * this.z[j];
    value[last] += 0.5 * density * deviation[0] * squares;

    const bell = 1 / (1 + 0.25 * z * z);
    const half = 0.5 * bell * bell;
    chain(this.nearness, this.z, bell, -z * half, half * (z * z * bell - 1));
    multiply(this.room, this.nearness, deviation);
    squash(this.input, this.z);
  }

  /** Φ(z): the chance that the margin ends above zero. */
  writeChance(out: Jet): void {
    chain(out, this.z, this.chance, this.density, -this.z[0] * this.density);
  }
}
