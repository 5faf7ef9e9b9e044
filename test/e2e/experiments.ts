/** The paper's exchange option. Margrabe's formula gives 8.777591. */
export const EXCHANGE = {
  name: 'Exchange',
  market: { rate: 0.1, spots: [60, 60], vols: [0.4, 0.2], correlation: 0.4 },
  option: { type: 'exchange', maturity: 1 },
  methods: [{ method: 'exact' }],
};

export const SMALL_MC = { method: 'mc', paths: 10_000 };

export const SMALL_NETWORK = {
  method: 'sdbs',
  hidden: [8, 8],
  epochs: 300,
  batch: 128,
  correctionSamples: 4096,
  engine: 'native',
};

/** Runs until it is stopped. */
export const ENDLESS = { ...EXCHANGE, name: 'Endless', methods: [{ method: 'mc', paths: 1e11 }] };
