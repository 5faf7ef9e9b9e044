// Fits by the content of their quotes. They pass between a process and its jobs, so that what one
// has fitted no other fits again. This module loads nothing, as every job process starts with it.
import type { FittedSmile } from './fit.ts';

/** Plain JSON. */
export type SharedFit = [quotes: string, smiles: FittedSmile[]];

/** In characters of quotes, of which a usual surface has 10,000: those kept, and those in one message. */
const MOST = { kept: 16e6, sent: 4e6 };

/** The least recently used first. `serial` counts them as they came. */
const fits = new Map<string, { smiles: FittedSmile[]; serial: number; from?: FitExchange }>();
let [count, size] = [0, 0];

function keep([quotes, smiles]: SharedFit, from?: FitExchange): void {
  if (fits.has(quotes)) return;
  for (const oldest of fits.keys()) {
    if (size + quotes.length <= MOST.kept) break;
    size -= oldest.length;
    fits.delete(oldest);
  }
  fits.set(quotes, { smiles, serial: ++count, from });
  size += quotes.length;
}

export function cachedFit(quotes: string, fit: () => FittedSmile[]): FittedSmile[] {
  if (!fits.has(quotes)) keep([quotes, fit()]);
  const entry = fits.get(quotes)!;
  fits.delete(quotes);
  fits.set(quotes, entry);
  return entry.smiles;
}

/** One end of the channel between two processes. */
export class FitExchange {
  private told = 0;

  /** The fits that the other end has not yet seen, the latest first. */
  news(): SharedFit[] {
    let room = MOST.sent;
    const unseen = [...fits].filter(([, { serial, from }]) => serial > this.told && from !== this);
    this.told = count;
    return unseen
      .reverse()
      .filter(([quotes]) => (room -= quotes.length) >= 0)
      .map(([quotes, { smiles }]) => [quotes, smiles]);
  }

  receive(news: SharedFit[] = []): void {
    for (const fit of news.slice().reverse()) keep(fit, this);
  }
}
