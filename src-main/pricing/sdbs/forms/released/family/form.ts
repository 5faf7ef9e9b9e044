// The form of a family. A European price is a discount times a function of the forwards, the strike
// and the covariance to maturity. The network sees only ratios of those, so one set of weights
// serves every rate, yield, strike and time.
import { withStrike } from '../../../../../../src-shared/finance/payoff.ts';
import type { Option, FlatProblem } from '../../../../../../src-shared/finance/problem.ts';
import { baseScenario } from '../../../../../../src-shared/finance/scenario-check.ts';
import type { FullScenario } from '../../../../../../src-shared/finance/scenario.ts';
import { UNSET } from '../../../../../math/unset.ts';
import { multiply, newJet, setTimeJet, type Frame, type Jet } from '../../../../../network/jets.ts';
import type { Form, FormJets, Numbers } from '../../form.ts';
import { BasketCore, basketInputCount } from './basket.ts';
import type { Core, Terminal } from './core.ts';
import { GeometricCore } from './geometric.ts';
import { RainbowCore, rainbowInputCount } from './rainbow.ts';

interface Cores {
  name?: Form['name'];
  inputCount: number;
  inFrame(frame: Frame): Core;
}

function coreOf({ market, option }: FlatProblem<Option>): Cores {
  const assets = market.spots.length;
  const contract = withStrike(option);
  const sign = contract.right === 'call' ? 1 : -1;
  switch (contract.type) {
    case 'basket':
      return {
        inputCount: basketInputCount(assets),
        inFrame: (frame) => new BasketCore(contract.weights, sign, frame),
      };
    case 'geometric':
      return {
        inputCount: basketInputCount(1),
        inFrame: (frame) => new GeometricCore(contract.weights, sign, frame),
      };
    case 'best-of':
    case 'worst-of': {
      const side = contract.type === 'best-of' ? 1 : -1;
      return {
        inputCount: rainbowInputCount(assets),
        inFrame: (frame) => new RainbowCore(assets, side, sign, frame),
      };
    }
  }
}

/** `market` may be set anew before each visit. Its time is not used. */
export interface FamilyForm extends Form {
  market: FullScenario;
}

/**
 * A frame's coordinates are the log-spots, and may go on with the vols. Along a vol only the first
 * derivatives are right. The frame is read at each visit, so it may change between them.
 */
class FamilyJets implements FormJets {
  readonly base: Jet;
  readonly envelope: Jet;
  readonly moneyness: Jet;
  normalVol = UNSET;
  private readonly form: FamilyForm;
  private readonly maturity: number;
  private readonly frame: Frame;
  private readonly core: Core;
  private readonly terminal: Terminal;
  private readonly discount: Jet;

  constructor(form: FamilyForm, maturity: number, frame: Frame, core: Core) {
    const { spots, correlation, strike } = form.market;
    const jets = (): Jet[] => spots.map(() => newJet(frame));
    this.form = form;
    this.maturity = maturity;
    this.frame = frame;
    this.core = core;
    this.moneyness = core.moneyness;
    this.terminal = { logForwards: jets(), deviations: jets(), correlation, strike };
    [this.base, this.envelope, this.discount] = [newJet(frame), newJet(frame), newJet(frame)];
  }

  visit(time: number, x: Float64Array, inputs: Numbers, at: number): void {
    const { terminal, core, discount } = this;
    const { directions, loadings, drift, clock } = this.frame;
    const { spots, vols, dividends, correlation, rate, strike } = this.form.market;
    const n = spots.length;
    const left = this.maturity - time;
    const root = Math.sqrt(left);
    const movesVols = drift.length > n;
    for (let i = 0; i < n; i++) {
      const logForward = terminal.logForwards[i];
      const deviation = terminal.deviations[i];
      const carry = rate - dividends[i];
      logForward[0] = Math.log(spots[i]) + x[i] + carry * left;
      deviation[0] = vols[i] * root;
      for (let j = 0; j < directions; j++) {
        logForward[j + 1] = loadings[i * directions + j];
        if (movesVols) deviation[j + 1] = root * loadings[(n + i) * directions + j];
      }
      logForward[directions + 1] = drift[i] - clock * carry;
      deviation[directions + 1] = (-0.5 * clock * vols[i]) / root;
    }
    terminal.correlation = correlation;
    terminal.strike = strike;
    core.visit(terminal, inputs, at);
    this.normalVol = Math.sqrt(core.variance / left);
    const factor = Math.exp(-rate * left);
    setTimeJet(discount, factor, clock * rate * factor);
    multiply(this.base, core.base, discount);
    multiply(this.envelope, core.envelope, discount);
  }
}

export function familyForm(problem: FlatProblem<Option>, core = coreOf(problem)): FamilyForm {
  const { option } = problem;
  const form: FamilyForm = {
    name: core.name ?? 'family',
    inputCount: core.inputCount,
    meetsPayoff: true,
    market: baseScenario(problem),
    inFrame: (frame) => new FamilyJets(form, option.maturity, frame, core.inFrame(frame)),
  };
  return form;
}
