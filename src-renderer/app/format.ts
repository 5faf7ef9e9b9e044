const UNITS = [
  { name: 'years', seconds: 365 * 86_400 },
  { name: 'days', seconds: 86_400 },
  { name: 'h', seconds: 3_600 },
  { name: 'min', seconds: 60 },
  { name: 's', seconds: 1 },
];

/** A time in the largest unit of which it holds a couple: "45 s", "2.5 min", "3 days". */
export function duration(seconds: number): string {
  if (seconds < 0.001) return '< 1 ms';
  const unit = UNITS.find(
    (candidate) => seconds >= (candidate.seconds === 1 ? 1 : 2) * candidate.seconds,
  );
  if (!unit) return `${Math.round(seconds * 1000)} ms`;
  const amount = seconds / unit.seconds;
  return `${amount.toLocaleString('en', { maximumFractionDigits: amount < 10 ? 1 : 0 })} ${unit.name}`;
}

/** An estimate, which deserves no milliseconds. */
export function roughly(seconds: number): string {
  if (seconds < 1) return 'under a second';
  return `about ${duration(Math.round(seconds))}`;
}

export function significant(value: number | null | undefined, digits = 7): string {
  if (value === null || value === undefined) return '–';
  return value !== 0 && Math.abs(value) < 1e-4
    ? value.toExponential(digits - 1)
    : value.toPrecision(digits);
}

/** At most `digits` significant digits, with no trailing zeros. */
export function compact(value: number, digits = 4): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-3 || size >= 1e6) ? rounded.toExponential() : String(rounded);
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

/** Local time as 2026-03-01 14:05, which the Swedish locale happens to give. */
export function timestamp(iso: string): string {
  return new Date(iso).toLocaleString('sv', { dateStyle: 'short', timeStyle: 'short' });
}

export function assetName(names: string[] | undefined, asset: number): string {
  return names?.[asset] || `S${asset + 1}`;
}

export const QUANTITY_NAMES = { price: 'Price', delta: 'Δ', gamma: 'Γ', theta: 'Θ' } as const;
