// The schema speaks of an experiment file's keys. The form speaks of its own labels.
import type { InputIssue } from '../../../src-shared/input/input-error.ts';
import { LABEL_SETTING, METHODS, settingOf } from '../method-catalogue.ts';
import { TERMS } from '../products/products.ts';
import { CASE_COLUMNS } from './case-columns.ts';
import type { CaseKey, Draft, TermKey } from './draft.ts';

const OF_AN_ASSET: Partial<Record<string, string>> = {
  names: 'Name',
  spots: 'Spot',
  vols: 'Vol',
  dividends: 'Yield',
  weights: 'Weight',
  fixings: 'Fixing',
  averaged: 'Mean',
  'quanto.rate': 'Quanto rate',
  'quanto.fxVol': 'FX vol',
  'quanto.correlation': 'FX correlation',
};

const OTHER_FIELDS: Partial<Record<string, string>> = {
  name: 'Name',
  seed: 'Seed',
  methods: 'Methods',
  cases: 'Cases',
  sweep: 'Sweep',
  repeats: 'Repeats',
  solve: 'Solve',
};

const SETTINGS = [LABEL_SETTING, ...Object.values(METHODS).flatMap((it) => it.settings ?? [])];
const LABELS = new Map([
  ...SETTINGS.map(({ key, label }) => [key, label] as const),
  ...Object.entries(CASE_COLUMNS).map(([key, { label }]) => [key, label] as const),
]);

/** Advice on how to write a file, as it applies to the form. */
const REWRITES: [RegExp, string][] = [
  [/\. Add "fixings".*, or give/, '. Choose the fixings, or give'],
  [/Write (\S+%) as \S+ or "\S+"/, 'Write $1 with its sign'],
  [/Write [\d.e-]+ or "(\S+%)"\./, 'Write $1.'],
  [/\{"every": "(\w+)"\}/, '"every $1"'],
  [/a level or null/, 'a level or "none"'],
  [/must be "european", "american", or a schedule/, 'must be a schedule'],
  [/To count (\w+), set "start"/, 'To count $1, give a start, under “More terms”'],
  [/set calendar\.endOfMonth/, 'set “Month ends”, under “More terms”'],
  [/Give the levels, or "start" with a history/, 'Choose given levels, or those on the start'],
  [/"model": "black-scholes"/, 'the model Black-Scholes'],
  [/ such as \[\[.*\]\]/, ''],
  [/cases\[(\d+)\]/, 'a case'],
];

/** Where an issue lies, such as "Vol 2" or "Paths of Monte Carlo". */
export function placeOf(field: string, { methods }: Pick<Draft, 'methods'>): string {
  const indices = [...field.matchAll(/\[(\d+)\]/g)].map(([, index]) => Number(index) + 1);
  const [first, ...rest] = field.replace(/\[\d+\]/g, '').split('.');
  const column = (key: string): string =>
    (CASE_COLUMNS[key as CaseKey] ?? TERMS[key as TermKey])?.label ?? key;
  if (first === 'methods' && rest.length > 0) {
    const method = methods.at(indices[0] - 1)?.method ?? 'auto';
    return `${settingOf(method, rest.join('.'))?.label ?? 'A setting'} of ${METHODS[method].name}`;
  }
  if (first === 'cases' && rest.length > 0) {
    return `${column(rest[1] ?? rest[0])} of case ${indices[0]}`;
  }
  if (field === 'solve.price') return 'Target price';
  if (rest.length === 0 || first === 'sweep' || first === 'solve') return OTHER_FIELDS[first] ?? '';
  const part = Object.values(TERMS).find((term) => term.field === rest.join('.'));
  if (part) return part.label;
  const [key] = rest;
  if (key === 'correlation') return `Correlation ${indices.join(',')}`.trim();
  const label = OF_AN_ASSET[rest.slice(0, 2).join('.')] ?? OF_AN_ASSET[key];
  return label && indices.length > 0 ? `${label} ${indices[0]}` : column(key);
}

export function inFormWords(message: string): string {
  const rewritten = REWRITES.reduce((text, [from, to]) => text.replace(from, to), message);
  // Only a key has a capital inside it. What stands in quotes is the user's own.
  return rewritten.replace(/"[^"]*"|\b[a-z]+(?:[A-Z][a-z]*)+\b/g, (word) =>
    LABELS.has(word) ? `“${LABELS.get(word)}”` : word,
  );
}

/** A field that is merely blank is asked for, and not marked as wrong. */
export function isMissing({ message }: InputIssue): boolean {
  return message.startsWith('is required');
}
