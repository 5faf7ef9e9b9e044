// The terms that exchanges write into an option's name.
import type { Right } from '../../src-shared/finance/problem.ts';
import { parseDate } from '../../src-shared/input/dates.ts';
import type { Entry } from '../sheets/sheet.ts';
import { rightIn } from './headings.ts';

export interface SymbolTerms {
  root: string;
  expiry: string;
  strike: number;
  right: Right;
  /** Whether the name is in the form of the crypto exchanges. */
  isCrypto?: boolean;
}

/** The OCC's: IDX270219C01400000, whose strike is in thousandths. Brokers write .IDX270219C1400. */
const OCC =
  /^(?:O:|[.^-])?([A-Z][A-Z\d.]{0,6}?)[ _]*(\d\d)(\d\d)(\d\d)([CP])(\d+(?:\.\d+)?)(?:-\w+)?$/;
/** Cboe's older one: 27 Feb 2400.00 (IDX2719B2400-E), with the year, the day and the month's letter. */
const OLD_CBOE = /^\d\d \w{3} ([\d.]+) \(([A-Z]+\d??)(\d\d)(\d\d)([A-X])[\d.]+(?:-\w+)?\)$/;
/** BTC-5MAR27-37500-C, or BTC-USD-270305-37500-C. A d is a decimal point. */
const CRYPTO = /^([A-Z\d_]+(?:-USD[A-Z]?)?)-(\d\d?[A-Z]{3}\d\d|\d{6})-(\d+(?:[.d]\d+)?)-([CP])$/i;

function terms(root: string, date: string, strike: number, right: string): SymbolTerms | undefined {
  const expiry = parseDate(date);
  return expiry === undefined ? undefined : { root, expiry, strike, right: rightIn(right)! };
}

export function symbolTerms(entry: Entry): SymbolTerms | undefined {
  if (typeof entry === 'number' || entry.length > 60) return undefined;
  const occ = OCC.exec(entry);
  if (occ) {
    const [, root, year, month, day, right, strike] = occ;
    const unit = /^\d{7,}$/.test(strike) ? 1000 : 1;
    return terms(root, `20${year}-${month}-${day}`, Number(strike) / unit, right);
  }
  const cboe = OLD_CBOE.exec(entry);
  if (cboe) {
    const [, strike, root, year, day, letter] = cboe;
    // A to L are the months of calls, and M to X those of puts.
    const place = letter.charCodeAt(0) - 'A'.charCodeAt(0);
    const date = `20${year}/${(place % 12) + 1}/${day}`;
    return terms(root, date, Number(strike), place < 12 ? 'C' : 'P');
  }
  const crypto = CRYPTO.exec(entry);
  if (!crypto) return undefined;
  const [, root, written, strike, right] = crypto;
  const date = /^\d+$/.test(written) ? `20${written}` : written.replace(/\D+/, ' $& ');
  const found = terms(root, date, Number(strike.replace(/d/i, '.')), right);
  return found && { ...found, isCrypto: true };
}
