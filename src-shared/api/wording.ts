/** Times and counts as the page and the command both word them. */
import type { LossPoint } from '../finance/results.ts';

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

/** Where a training with dates stands at a point of its loss. */
export function periodOf({ period, periods }: Pick<LossPoint, 'period' | 'periods'> = {}):
  string | undefined {
  if (period === undefined) return undefined;
  return `period ${period}${periods === undefined ? '' : ` of ${periods}`}`;
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

/** Local time as 2026-03-01 14:05, which the Swedish locale happens to give. */
export function timestamp(iso: string): string {
  return new Date(iso).toLocaleString('sv', { dateStyle: 'short', timeStyle: 'short' });
}

/** `knockInObserved` reads "Knock in observed". */
export function inWords(key: string): string {
  return (
    key[0].toUpperCase() + key.slice(1).replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)
  );
}
