import { distance } from 'fastest-levenshtein';

/** Words that people use for a key or a choice, and that no edit distance would find. */
const SYNONYMS = new Map(
  Object.entries({
    vols: ['sigma', 'sigmas', 'volatility', 'volatilities'],
    correlation: ['rho'],
    rate: ['r', 'interest', 'interestrate', 'riskfreerate'],
    dividends: ['q', 'yield', 'yields'],
    dividend: ['q', 'yield', 'yields', 'dividendyield'],
    autocallable: ['note', 'phoenix', 'reverseconvertible', 'brc'],
    lsm: ['longstaffschwartz', 'lsmc'],
    spots: ['s', 's0', 'price', 'prices'],
    strike: ['k'],
    maturity: ['t', 'expiry', 'expiration', 'tenor'],
    weights: ['quantities', 'w'],
    pdeWeight: ['w'],
    learningRate: ['lr'],
    hidden: ['layers'],
    paths: ['samples', 'simulations'],
    label: ['name'],
    name: ['title', 'label'],
    basket: ['spread', 'vanilla', 'european'],
    exact: ['margrabe', 'blackscholes', 'stulz', 'analytic', 'closedform'],
    mc: ['montecarlo'],
    fdm: ['finitedifference', 'finitedifferences', 'pde'],
    lognormal: ['ln', 'levy'],
    'reciprocal-gamma': ['rg'],
    'shifted-lognormal': ['sln'],
  }),
);

/** A name with letter case, spaces, hyphens and underscores set aside. */
export function folded(name: string): string {
  return name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s_-]/g, '');
}

/** In lower case, and with no accents. */
export function plainWord(text: string): string {
  const bare = text.toLowerCase().normalize('NFKD').replace(/\p{M}/gu, '').normalize('NFC');
  return bare.replaceAll('ı', 'i').replaceAll('ł', 'l').replaceAll('đ', 'd');
}

/** The choice that a misspelt word most likely stands for. */
export function suggest(word: string, choices: readonly string[]): string | undefined {
  const typed = folded(word.slice(0, 50));
  const synonym = choices.find((choice) => SYNONYMS.get(choice)?.includes(typed));
  if (synonym !== undefined) return synonym;
  const sorted = (text: string): string => text.split('').sort().join('');
  const near = choices
    .map((choice) => ({ choice, known: folded(choice), edits: distance(typed, folded(choice)) }))
    .filter(
      ({ known, edits }) =>
        edits <= Math.max(1, known.length / 3) ||
        sorted(known) === sorted(typed) ||
        (typed.length >= 3 && (known.includes(typed) || typed.startsWith(known))),
    );
  return near.sort((a, b) => a.edits - b.edits).at(0)?.choice;
}

/** The end of a message about an unknown word: the likely one, or else all of them. */
export function didYouMean(word: string, choices: readonly string[]): string {
  const likely = suggest(word, choices);
  return likely === undefined ? `Use one of: ${choices.join(', ')}` : `Did you mean "${likely}"?`;
}
