import { millsRatio, normalPdf } from '../../math/normal.ts';
import { chain, divide, multiply, newJet, squareRoot, type Frame, type Jet } from '../jets.ts';
import { X } from '../x.ts';

const BUMP = 1 / (X.bump ?? 4);
const POWER = X.power ?? 2;
const SQUASH = 1 / (X.squash ?? 9);

/** A kink max(m, 0), smoothed by a normal of deviation s, and the network's view of it. */
export class Hinge {
  /** s·(zΦ(z) + φ(z)), with z = m / s. */
  readonly value: Jet;
  /** s / (1 + z²/4)²: the room that the network has to correct the value. */
  readonly room: Jet;
  /** z / √(1 + z²/9), which stays bounded as s falls to zero at maturity. */
  readonly input: Jet;
  private readonly deviation: Jet;
  private readonly z: Jet;
  private density = 0.5;
  private chance = 0.5;

  constructor(frame: Frame) {
    this.value = newJet(frame);
    this.room = newJet(frame);
    this.input = newJet(frame);
    this.deviation = newJet(frame);
    this.z = newJet(frame);
  }

  smooth(margin: Jet, variance: Jet): void {
    const { value, room, input, deviation } = this;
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

    const bell = 1 / (1 + BUMP * z * z);
    const bump = POWER === 2 ? bell * bell : bell ** POWER;
    const k = 2 * POWER * BUMP * bell;
    chain(
      room,
      this.z,
      bump,
      -k * z * bump,
      k * bump * (2 * (POWER + 1) * BUMP * z * z * bell - 1),
    );
    multiply(room, room, deviation);

    const shrink = 1 / Math.sqrt(1 + SQUASH * z * z);
    const slope = shrink * shrink * shrink;
    chain(input, this.z, z * shrink, slope, -3 * SQUASH * z * slope * shrink * shrink);
  }

  /** Φ(z): the chance that the margin ends above zero. */
  writeChance(out: Jet): void {
    chain(out, this.z, this.chance, this.density, -this.z[0] * this.density);
  }
}
