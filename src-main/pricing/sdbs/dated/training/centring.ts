// Training weighs points far from today's market too, so each period's network may be a little high
// or low where the paths really go. A note's periods add those offsets up. This last stage of
// training measures each on paths of its own, and takes it out of the network's output bias.
// Under a model it does so for options too, and also sets the slopes of model/tilted-forms.ts.
import { isNote } from '../../../../../src-shared/finance/products.ts';
import type { Evaluator, Locate } from '../../evaluation/evaluator.ts';
import { frameAlong } from '../../evaluation/greeks.ts';
import type { PeriodJets } from '../forms/dated-form.ts';
import type { PeriodNetworks } from '../period-networks.ts';
import { DerivativeSums } from '../sampling/derivative-sums.ts';
import { PathBlock } from '../sampling/path-block.ts';
import type { Start } from '../sampling/walk.ts';

const BLOCK_PATHS = 128;
/** Periods of a path for each epoch. They make this stage a tenth of the training's time, or under a model a third. */
const LEGS_AN_EPOCH = { flat: 3, model: 8 };
/** The envelopes of about thirty paths: a note's, and an option's over its unit. A period that few paths reach is left nearly as it is. */
const RIDGE = 3;
/** In a first period this short, a measured slope is as much noise as miss. */
const NOISY_YEARS = 0.04;

export class Centring {
  readonly blocks: number;
  readonly state: Float64Array[];
  private readonly networks: PeriodNetworks;
  private readonly block: PathBlock;
  private readonly forms: PeriodJets[];
  private readonly inputs: Float64Array;
  /** By period, summed over the paths at its start: the true value less the network's. */
  private readonly misses: Float64Array;
  /** Likewise: what a unit of output bias adds to the network's value. */
  private readonly envelopes: Float64Array;
  /** For a form with slopes to set: the derivatives of what the networks miss today. */
  private readonly slopeMisses?: DerivativeSums;
  private readonly evaluator: Evaluator;

  constructor(
    networks: PeriodNetworks,
    evaluator: Evaluator,
    start: Start,
    { epochs, seed }: { epochs: number; seed: number },
  ) {
    const { length } = networks.periods;
    const legs = networks.model ? LEGS_AN_EPOCH.model : LEGS_AN_EPOCH.flat;
    this.blocks = Math.ceil((legs * epochs) / (length * BLOCK_PATHS));
    this.networks = networks;
    this.block = new PathBlock(networks, evaluator, start, { size: BLOCK_PATHS, seed });
    this.forms = networks.periods.map((_, k) => networks.form(k).inFrame(networks.valueFrame));
    this.inputs = new Float64Array(2 * networks.forms.inputCount);
    this.misses = new Float64Array(length);
    this.envelopes = new Float64Array(length);
    this.state = [this.misses, this.envelopes];
    this.evaluator = evaluator;
    if (networks.model && isNote(networks.problem.option) && this.block.walk.scores.length > 0) {
      this.slopeMisses = new DerivativeSums(start.spots.length);
      this.state.push(this.slopeMisses.numbers);
    }
  }

  /** The last block also moves the biases. */
  addBlock(number: number): void {
    const { networks, block, forms, inputs, misses, envelopes } = this;
    block.simulate(0, number * BLOCK_PATHS);
    for (const { legs, lived } of block.paths) {
      for (let k = lived - 1, later = 0; k >= 0; k--) {
        const { start } = networks.periods[k];
        later += legs[k].span * legs[k].residual + legs[k].miss;
        misses[k] += later;
        forms[k].visit(start, legs[k].from, inputs, 0);
        envelopes[k] += block.discount(start) * forms[k].envelope[0];
      }
    }
    const { slopeMisses } = this;
    if (slopeMisses) {
      const [residual] = block.residualsAt(0, 1, this.today);
      for (const path of block.paths) block.addMisses(slopeMisses, path, 0, residual);
    }
    if (number < this.blocks - 1) return;
    const before = slopeMisses && this.slopesToday();
    const ridge = RIDGE * (isNote(networks.problem.option) ? 1 : networks.forms.unit);
    misses.forEach((miss, k) => {
      const weights = networks.weights(k);
      weights[weights.length - 1] += miss / (envelopes[k] + ridge);
    });
    if (!before) return;
    const { first } = slopeMisses.means(block.walk.scores, this.blocks * BLOCK_PATHS);
    const [{ end }] = networks.periods;
    const trust = end / (end + NOISY_YEARS);
    networks
      .boundary(0)
      .set(this.slopesToday().map((after, i) => before[i] + trust * first[i] - after));
  }

  private readonly today: Locate = (_, x) => (x.set(this.block.paths[0].legs[0].from), 0);

  private slopesToday(): Float64Array {
    const { spots } = this.block.start;
    const axes = frameAlong(
      spots.length,
      spots.map((_, i) => [i]),
      0,
    );
    return this.networks.jets(this.evaluator, 0, axes, 1, this.today).subarray(1, -1);
  }
}
