import type {
  Experiment,
  MarketFields,
  OptionFields,
} from '../../src-shared/experiment/experiment.ts';
import { parseExperiment } from '../../src-shared/experiment/experiment-schema.ts';
import type { MethodSettings } from '../../src-shared/experiment/method-settings.ts';
import smiled from '../../examples/autocallable-smile.json' with { type: 'json' };
import paper from '../../examples/exchange.json' with { type: 'json' };

export interface Preset {
  group: string;
  title: string;
  /** It has no name, so that a run's name follows its contract. */
  experiment: Omit<Experiment, 'name' | 'seed'>;
}

const { market: PAPER_MARKET, option: EXCHANGE, methods } = paper as Experiment;
const { market: SMILES, option: SMILED_NOTE } = parseExperiment(smiled);
const AUTO: MethodSettings = { method: 'auto' };
const EXACT: MethodSettings = { method: 'exact' };
const QUADRATURE: MethodSettings = { method: 'quadrature' };
const MC: MethodSettings = { method: 'mc', paths: 1e7 };
const SOBOL: MethodSettings = { method: 'mc', sampler: 'sobol' };
const LSM: MethodSettings = { method: 'lsm' };
const FDM: MethodSettings = { method: 'fdm' };
const SDBS: MethodSettings = { method: 'sdbs' };

/** Made-up figures of the usual size. They are no market data. */
const INDICES: MarketFields = {
  rate: 0.03,
  names: ['SPX', 'SX5E', 'NKY'],
  spots: [5900, 4950, 39200],
  vols: [0.18, 0.2, 0.22],
  dividends: [0.013, 0.03, 0.018],
  correlation: [
    [1, 0.7, 0.5],
    [0.7, 1, 0.55],
    [0.5, 0.55, 1],
  ],
};
const ON_INDICES: OptionFields = { fixings: 'spots', notional: 1e6 };

const each = (count: number, value: (asset: number) => number): number[] =>
  Array.from({ length: count }, (_, asset) => value(asset));

const STUDIES = 'Studies';

/** A trade's run gives all the risk that its ticket shows. */
const inGroup = (group: string, presets: Record<string, Preset['experiment']>): Preset[] =>
  Object.entries(presets).map(([title, experiment]) => ({
    group,
    title,
    experiment: group === STUDIES ? experiment : { ...experiment, measures: 'all' },
  }));

/** The first is what the app opens with. */
export const PRESETS: Preset[] = [
  ...inGroup('Notes', {
    'Step-down autocallable': {
      market: INDICES,
      option: {
        type: 'autocallable',
        maturity: '3Y',
        ...ON_INDICES,
        observations: { every: '3M' },
        coupon: 0.02,
        couponBarrier: 0.7,
        memory: true,
        autocall: [null, ...each(11, (k) => (100 - k) / 100)],
        knockIn: 0.6,
      },
      methods: [AUTO, SDBS],
    },
    'Note on three invented surfaces': { market: SMILES, option: SMILED_NOTE, methods: [AUTO] },
    'Running note, on an invented history': {
      market: { ...INDICES, date: '2027-02-15' },
      option: {
        type: 'autocallable',
        start: '2026-04-15',
        maturity: '3Y',
        fixings: 'start',
        notional: 1e6,
        observations: { every: '3M' },
        coupon: 0.02,
        couponBarrier: 0.8,
        memory: true,
        autocall: each(12, (k) => (100 - k) / 100),
        knockIn: 0.6,
        paymentLag: 5,
        calendar: { roll: 'modified-following' },
        history: {
          dates: ['2026-04-15', '2026-07-15', '2026-10-15', '2027-01-15'],
          levels: [
            [6200, 5500, 44000],
            [6050, 5150, 40100],
            [5400, 4700, 34500],
            [5800, 4900, 38400],
          ],
        },
      },
      methods: [AUTO],
    },
    'Barrier reverse convertible': {
      market: INDICES,
      option: {
        type: 'autocallable',
        maturity: '1Y',
        ...ON_INDICES,
        observations: { every: '3M' },
        coupon: 0.015,
        knockIn: 0.65,
        knockInObserved: 'daily',
      },
      methods: [AUTO],
    },
  }),
  ...inGroup('European options', {
    'Worst-of put on three indices': {
      market: INDICES,
      option: { type: 'worst-of', right: 'put', strike: '90%', maturity: '1Y', ...ON_INDICES },
      methods: [AUTO, SOBOL, SDBS],
    },
    'Best-of call': {
      market: { rate: 0.03, spots: [100, 100], vols: [0.25, 0.35], correlation: 0.5 },
      option: { type: 'best-of', strike: '110%', fixings: 'spots', maturity: '6M', notional: 1e6 },
      methods: [EXACT, FDM, MC, SDBS],
    },
    'Basket of four, mixed vols': {
      market: { rate: 0.06, spots: [40, 50, 60, 70], vols: [0.6, 1.2, 0.3, 0.9], correlation: 0 },
      option: { type: 'basket', maturity: 0.5, weights: each(4, () => 0.25), strike: 65 },
      methods: [
        QUADRATURE,
        { method: 'lognormal' },
        { method: 'reciprocal-gamma' },
        { method: 'shifted-lognormal' },
        { method: 'ju' },
        MC,
        SDBS,
      ],
    },
    'Basket of ten': {
      market: {
        rate: 0.03,
        spots: each(10, () => 100),
        vols: each(10, (i) => (16 + 2 * i) / 100),
        correlation: 0.4,
      },
      option: { type: 'basket', maturity: '1Y', weights: each(10, () => 0.1), strike: 100 },
      methods: [QUADRATURE, { method: 'ju' }, MC, SDBS],
    },
    'Average of a basket': {
      market: INDICES,
      option: {
        type: 'basket',
        weights: [0.4, 0.3, 0.3],
        strike: '100%',
        maturity: '1Y',
        averaging: { every: '1M' },
        ...ON_INDICES,
      },
      methods: [AUTO, SOBOL],
    },
    'Geometric basket': {
      market: {
        rate: 0.03,
        spots: [95, 100, 105, 110],
        vols: [0.2, 0.25, 0.3, 0.35],
        correlation: 0.3,
      },
      option: { type: 'geometric', maturity: '1Y', weights: each(4, () => 0.25), strike: 100 },
      methods: [EXACT, MC, SDBS],
    },
    'Call on one asset': {
      market: { rate: 0.05, spots: [100], vols: [0.2] },
      option: { type: 'basket', maturity: '1Y', weights: [1], strike: 100 },
      methods: [EXACT, FDM, MC, SDBS],
    },
  }),
  ...inGroup('Early exercise', {
    // The test case of Broadie and Glasserman (2004).
    'Bermudan max-call': {
      market: {
        rate: 0.05,
        spots: [100, 100],
        vols: [0.2, 0.2],
        dividends: [0.1, 0.1],
        correlation: 0,
      },
      option: { type: 'best-of', strike: 100, maturity: 3, exercise: { every: '4M' } },
      methods: [FDM, LSM, SDBS],
    },
    // The first case of Longstaff and Schwartz (2001).
    'American put': {
      market: { rate: 0.06, spots: [36], vols: [0.2] },
      option: {
        type: 'basket',
        weights: [1],
        right: 'put',
        strike: 40,
        maturity: '1Y',
        exercise: 'american',
      },
      methods: [AUTO, FDM, LSM],
    },
  }),
  ...inGroup(STUDIES, {
    "The paper's exchange option": { market: PAPER_MARKET, option: EXCHANGE, methods },
    "The paper's own network and optimiser": {
      market: PAPER_MARKET,
      option: EXCHANGE,
      methods: [EXACT, { method: 'sdbs', recipe: 'paper' }, { method: 'sdbs', recipe: 'tuned' }],
    },
    'Exchange option, five spot pairs': {
      market: PAPER_MARKET,
      option: EXCHANGE,
      cases: [
        [20, 60],
        [40, 60],
        [60, 60],
        [60, 40],
        [60, 20],
      ].map((spots) => ({ market: { spots } })),
      methods: [EXACT, FDM, MC, SDBS],
    },
    'Spread, swept over strikes': {
      market: {
        rate: 0.04,
        spots: [110, 100],
        vols: [0.3, 0.25],
        dividends: [0.02, 0.01],
        correlation: 0.7,
      },
      option: { type: 'basket', maturity: '1Y', weights: [1, -1], strike: 10 },
      methods: [QUADRATURE, { method: 'kirk' }, FDM, { method: 'mc', paths: 1e6 }],
      sweep: { parameter: 'strike', values: [0, 5, 10, 15, 20, 25, 30] },
    },
    'One network for many scenarios': {
      market: INDICES,
      option: {
        type: 'basket',
        weights: [0.4, 0.3, 0.3],
        strike: '100%',
        maturity: '1Y',
        ...ON_INDICES,
      },
      methods: [QUADRATURE, { method: 'sdbs', ranges: { spot: 0.3, vol: 0.5, correlation: 0.2 } }],
    },
    'Monte Carlo convergence': {
      market: PAPER_MARKET,
      option: EXCHANGE,
      methods: [EXACT, { method: 'mc', label: 'plain' }, { ...SOBOL, label: 'Sobol' }],
      sweep: { parameter: 'paths', values: [1e3, 1e4, 1e5, 1e6, 1e7] },
    },
  }),
];

/** A call on one asset, with nothing filled in. */
export const BLANK: Preset['experiment'] = {
  option: { type: 'basket' },
  measures: 'all',
  methods: [AUTO],
};
