/** Upper bounds on input, checked before any memory is taken. */
export const LIMITS = {
  assets: 100,
  cases: 2_000,
  methods: 200,
  tasks: 20_000,
  labelLength: 200,
  paths: 1e12,
  gridNodes: 3e7,
  gridTimeSteps: 1e8,
  hiddenLayers: 12,
  layerWidth: 256,
  epochs: 1e8,
  batch: 1e6,
  pathSteps: 5_000,
  models: 100,
  fileBytes: 32 * 1024 * 1024,
  nesting: 32,
} as const;
