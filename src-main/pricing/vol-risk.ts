// A change δσᵢ of one asset's vol changes the price by the discounted mean, while the contract lives, of
//
//     ∫ δσᵢ·(Σⱼ ρᵢⱼ σⱼ ∂²u/∂xᵢ∂xⱼ − (σᵢ + quantoDriftᵢ) ∂u/∂xᵢ) dt
//
// and a change of a correlation by the like mean of ∫ σᵢ σⱼ ∂²u/∂xᵢ∂xⱼ dt.
import { dot } from '../math/vectors.ts';
import type { Model } from '../models/model.ts';
import type { LogDerivatives } from '../models/model-risk.ts';

export class VolRisk {
  /** As `ModelRisk` has it. */
  readonly byVol: Float64Array[];
  readonly correlationRisk: number[][];
  private readonly model: Model;

  constructor(model: Model) {
    const { assets } = model;
    this.model = model;
    this.byVol = assets.map(({ diffusion }) => new Float64Array(diffusion.parameterCount));
    this.correlationRisk = assets.map(() => assets.map(() => 0));
  }

  /** With asset i at x: `slope` is the integral of ∂u/∂xᵢ, and `pulls` those of σⱼ ∂²u/∂xᵢ∂xⱼ. */
  add(time: number, i: number, x: number, slope: number, pulls: number[]): void {
    const { diffusion, quantoDrift } = this.model.assets[i];
    const vol = diffusion.vol(time, x);
    const weight = dot(this.model.correlation[i], pulls) - (vol + quantoDrift) * slope;
    diffusion.addGradient(time, x, weight, this.byVol[i]);
    pulls.forEach((pull, j) => (this.correlationRisk[i][j] += i === j ? 0 : vol * pull));
  }

  /** For vols with no skew, from the mean of the derivatives over some `years` in which the vols are constant. */
  addEverywhere(time: number, years: number, { first, second }: LogDerivatives): void {
    const vols = this.model.assets.map(({ diffusion }) => diffusion.vol(time, 0));
    second.forEach((row, i) => {
      const pulls = row.map((bend, j) => years * vols[j] * bend);
      this.add(time, i, 0, years * first[i], pulls);
    });
  }
}
