import { ACTIVATIONS, type MethodName } from '../../src-shared/experiment/method-settings.ts';
import type { BoxKind } from '../controls/box-reading.ts';

export interface SettingSpec {
  key: string;
  label: string;
  help: string;
  /** Left out for a word or a list. */
  kind?: BoxKind;
  choices?: readonly string[];
  isSwitch?: boolean;
  /** What a blank means, where it is the same for every problem. */
  blank?: string;
  /** Values for a sweep to start from. */
  sweep?: string;
  /** The tuned recipe has no use for it. */
  paperOnly?: boolean;
}

export interface MethodSpec {
  name: string;
  help: string;
  isApproximation?: boolean;
  settings?: SettingSpec[];
}

export const LABEL_SETTING: SettingSpec = {
  key: 'label',
  label: 'Label',
  help: 'The heading of this method in tables and charts.',
  blank: 'automatic',
};

const MC_SETTINGS: SettingSpec[] = [
  {
    key: 'paths',
    sweep: '1e4, 1e5, 1e6, 1e7',
    kind: 'amount',
    label: 'Paths',
    help: 'A hundred times the paths gives a tenth of the standard error.',
  },
  {
    key: 'tolerance',
    kind: 'fraction',
    label: 'Tolerance',
    help: 'Works until the standard error is this share of the price, such as 1e-4. Paths is then the most that it may take.',
    blank: 'none',
  },
  {
    key: 'sampler',
    label: 'Sampler',
    help: 'Scrambled Sobol points converge faster than pseudo-random ones, and keep an honest standard error.',
    choices: ['pseudo', 'sobol'],
  },
  {
    key: 'antithetic',
    label: 'Antithetic',
    help: 'Pairs each path with its mirror image.',
    isSwitch: true,
  },
  {
    key: 'controlVariate',
    label: 'Control variate',
    help: 'Subtracts the error on a related quantity whose mean is known.',
    isSwitch: true,
  },
  {
    key: 'timeSteps',
    sweep: '25, 50, 100, 200',
    kind: 'number',
    label: 'Time steps',
    help: "Under local vol: about how many steps a path takes over the contract's life.",
  },
];

const FDM_SETTINGS: SettingSpec[] = [
  {
    key: 'scheme',
    label: 'Scheme',
    help: "ADI is stable at any step. The explicit scheme is the paper's, and needs many time steps.",
    choices: ['adi', 'explicit'],
    blank: 'adi',
  },
  {
    key: 'spaceSteps',
    sweep: '25, 50, 100, 200',
    kind: 'number',
    label: 'Space steps',
    help: 'Grid intervals along each asset.',
  },
  {
    key: 'timeSteps',
    sweep: '25, 50, 100, 200',
    kind: 'number',
    label: 'Time steps',
    help: 'Steps from maturity back to today.',
  },
  {
    key: 'sMax',
    kind: 'number',
    label: 'Largest spot',
    help: 'Where the grid ends, in the units of the spots.',
  },
  {
    key: 'sMaxRatio',
    kind: 'number',
    label: 'Largest spot ÷ spot',
    help: 'Ends each axis at this multiple of its own spot instead.',
  },
];

const SDBS_SETTINGS: SettingSpec[] = [
  {
    key: 'recipe',
    label: 'Recipe',
    help: 'Tuned builds the payoff into the network and is far more accurate. Paper is the method as published.',
    choices: ['tuned', 'paper'],
    blank: 'tuned',
  },
  {
    key: 'ranges.spot',
    kind: 'level',
    label: 'Spot range',
    help: 'With a range, one network learns a family of markets and then prices any scenario in it. 30% lets each spot move by 30% either way.',
    blank: 'none',
  },
  {
    key: 'ranges.vol',
    kind: 'level',
    label: 'Vol range',
    help: 'A share of each vol. 50% lets a vol of 20% lie between 10% and 30%.',
    blank: 'none',
  },
  {
    key: 'ranges.correlation',
    kind: 'fraction',
    label: 'Correlation range',
    help: 'How far each correlation may move either way, such as 0.25.',
    blank: 'none',
  },
  {
    key: 'trainOnce',
    label: 'Train once',
    help: 'The cases of a sweep share one training, where they fit one family of markets.',
    isSwitch: true,
  },
  {
    key: 'tolerance',
    kind: 'fraction',
    label: 'Tolerance',
    help: 'Trains until the standard error is this share of the price, such as 1e-6. Epochs is then the most that it may take.',
    blank: 'none',
  },
  {
    key: 'epochs',
    sweep: '500, 1000, 2000, 4000',
    kind: 'number',
    label: 'Epochs',
    help: 'Optimiser steps, each on a fresh batch.',
  },
  {
    key: 'batch',
    sweep: '64, 256, 1024',
    kind: 'number',
    label: 'Batch',
    help: 'Paths a step for the paper recipe, points a step for the tuned one.',
  },
  {
    key: 'models',
    kind: 'number',
    label: 'Models',
    help: 'Networks trained apart and averaged. Their spread is reported.',
    blank: '1',
  },
  {
    key: 'hidden',
    sweep: '16, 16; 32, 32; 64, 64',
    label: 'Hidden layers',
    help: "The width of each hidden layer, such as the paper's 35, 35, 35, 35.",
  },
  {
    key: 'activation',
    label: 'Activation',
    help: 'The function in each hidden unit. Gamma needs a smooth one, which relu and selu are not.',
    choices: ACTIVATIONS,
    blank: 'softplus',
  },
  {
    key: 'optimizer',
    label: 'Optimiser',
    help: "SOAP is Adam in the eigenbasis of each layer's gradients: dearer a step, but far fewer steps.",
    choices: ['adam', 'soap'],
  },
  {
    key: 'learningRate',
    sweep: '0.001, 0.003, 0.01',
    kind: 'number',
    label: 'Learning rate',
    help: 'The starting rate. It falls from there.',
  },
  {
    key: 'decay',
    label: 'Rate decay',
    help: 'How the learning rate falls. Quadratic leaves more of the training at small rates.',
    choices: ['linear', 'quadratic'],
  },
  {
    key: 'keep',
    label: 'Weights kept',
    help: 'The training ends on the weights with the lowest loss, or on the last ones.',
    choices: ['best', 'last'],
  },
  {
    key: 'pdeWeight',
    sweep: '0.1, 1, 10',
    kind: 'number',
    label: 'PDE weight w',
    help: 'The weight of the Black-Scholes residual in the loss.',
    blank: '1',
  },
  {
    key: 'terminalWeight',
    kind: 'number',
    label: 'Terminal weight',
    help: "The weight of the payoff's misfit at maturity in the loss.",
    paperOnly: true,
  },
  {
    key: 'timeSteps',
    sweep: '25, 50, 100, 200',
    kind: 'number',
    label: 'Time steps',
    help: 'Steps along each path.',
    blank: '200',
    paperOnly: true,
  },
  {
    key: 'lossOn',
    label: 'Loss on',
    help: 'Whole paths, as in the paper, or single steps at Sobol points, which give the same loss with less noise.',
    choices: ['paths', 'steps'],
    blank: 'paths',
    paperOnly: true,
  },
  {
    key: 'terminalPoints',
    kind: 'number',
    label: 'Terminal points',
    help: "With the loss on steps: the points at maturity on which each epoch takes the payoff's misfit.",
    paperOnly: true,
  },
  {
    key: 'estimateSteps',
    kind: 'number',
    label: 'Estimation steps',
    help: 'Further steps at a tiny rate after training, over which the outputs are averaged.',
  },
  {
    key: 'correctionSamples',
    kind: 'amount',
    label: 'Error-bar samples',
    help: 'Samples for the corrected values and their standard errors. 0 leaves them out.',
  },
  {
    key: 'engine',
    label: 'Engine',
    help: 'Auto takes a GPU when a short trial shows it to be faster, and otherwise the native kernel.',
    choices: ['auto', 'native', 'tensorflow'],
    blank: 'auto',
  },
  {
    key: 'standardize',
    label: 'Standardise',
    help: 'Scales time and spots before they enter the network.',
    paperOnly: true,
    isSwitch: true,
  },
];

export const METHODS: Record<MethodName, MethodSpec> = {
  auto: {
    name: 'Automatic',
    help: 'The quickest method that is accurate for the contract.',
    settings: [],
  },
  sdbs: {
    name: 'SDBS',
    help: 'A neural network trained on the Black-Scholes equation.',
    settings: SDBS_SETTINGS,
  },
  mc: {
    name: 'Monte Carlo',
    help: 'Sampled payoffs, with standard errors.',
    settings: MC_SETTINGS,
  },
  lsm: {
    name: 'Longstaff-Schwartz',
    help: 'Early exercise by regression on sampled paths.',
    settings: MC_SETTINGS.filter(({ key }) => key === 'paths' || key === 'timeSteps'),
  },
  fdm: {
    name: 'Finite differences',
    help: 'The equation solved on a grid, for up to three assets.',
    settings: FDM_SETTINGS,
  },
  exact: { name: 'Exact', help: 'A closed form: Black-Scholes, Margrabe, Stulz or geometric.' },
  quadrature: {
    name: 'Quadrature',
    help: 'Numerical integration: the reference where there is no closed form.',
  },
  lognormal: {
    name: 'Lognormal',
    isApproximation: true,
    help: "Levy's two-moment lognormal fit to a basket.",
  },
  'reciprocal-gamma': {
    name: 'Reciprocal gamma',
    isApproximation: true,
    help: "Milevsky and Posner's two-moment fit to a basket.",
  },
  'shifted-lognormal': {
    name: 'Shifted lognormal',
    isApproximation: true,
    help: "Korn and Zeytun's limit: a normal fit to a basket.",
  },
  ju: { name: 'Ju', isApproximation: true, help: "Ju's expansion around the lognormal fit." },
  kirk: { name: 'Kirk', isApproximation: true, help: "Kirk's approximation for a spread." },
};

export function settingOf(method: MethodName, key: string): SettingSpec | undefined {
  return [LABEL_SETTING, ...(METHODS[method].settings ?? [])].find(
    (setting) => setting.key === key,
  );
}
