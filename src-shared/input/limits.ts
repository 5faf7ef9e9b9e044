/** Upper bounds on input, checked before any memory is taken. */
export const LIMITS = {
  /** Of one contract. A book's market, and the history that its trades share, may have more. */
  assets: 100,
  bookAssets: 200,
  cases: 2_000,
  methods: 200,
  sweeps: 6,
  repeats: 1_000,
  tasks: 20_000,
  /** Tasks × assets², as every task carries its own correlation matrix. */
  correlationEntries: 1e7,
  labelLength: 200,
  /** The size of a spot, a strike or a weight. */
  amount: 1e15,
  /** Exclusive, like `rate`: a vol of 5 or a rate of 1 is a percentage without its sign. */
  vol: 5,
  rate: 1,
  maturity: 100,
  /** Of one curve, and of one asset's cash dividends. */
  curvePoints: 500,
  surfaceExpiries: 100,
  surfaceStrikes: 2_000,
  /** Entries of one surface, gaps included. */
  surfaceQuotes: 20_000,
  exerciseDates: 500,
  observations: 120,
  averagingDates: 1_500,
  /** Of one contract's own history. */
  historyDates: 20_000,
  holidays: 5_000,
  /** In business days. */
  paymentLag: 260,
  noteAssets: 10,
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
  experimentBytes: 8 * 1024 * 1024,
  nesting: 32,
  tableCells: 5e6,
  historyFiles: 1_000,
  /** All the files of one price history together. */
  historyBytes: 128 * 1024 * 1024,
  historyRows: 1_000_000,
  historyColumns: 20_000,
  /** Rows × columns, as a short row is read as if it were as wide as the widest. */
  historyCells: 2e7,
  /** An XLSX file is a zip archive. This bounds what it unpacks to. */
  unpackedBytes: 64 * 1024 * 1024,
} as const;
