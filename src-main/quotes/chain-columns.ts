// Finds the columns of an option chain, with calls and puts in rows or side by side.
import type { Right } from '../../src-shared/finance/problem.ts';
import { isNumeric } from '../../src-shared/input/numbers.ts';
import { cellAt, HEADING_LINES, sampleOf, type Entry, type Row } from '../sheets/sheet.ts';
import { headingOf, rightIn, roleOf, wordsOf, type Role } from './headings.ts';
import { symbolTerms } from './symbols.ts';
import { isWrittenDate } from './written-times.ts';

export const VALUE_ROLES = ['bid', 'ask', 'price', 'last', 'vol', 'bidVol', 'askVol'] as const;
export type ValueRole = (typeof VALUE_ROLES)[number];

/** The columns of one option in each row. `contract` holds a name that spells out its terms. */
export type Side = Partial<Record<Role | 'contract', number>> & { of?: Right };

export interface ChainLayout {
  above: Row[];
  header: Row;
  body: Row[];
  sides: Side[];
}

interface Column {
  index: number;
  role?: Role | 'contract';
  side?: Right;
  /** Of several with one role, the lowest is taken. It is the index unless set. */
  rank?: number;
}

const isValueRole = (role?: string): boolean =>
  role === 'volOrVolume' || VALUE_ROLES.some((known) => known === role);

/** Programs write 1 and −1 for calls and puts, or true and false under "is call". */
export function rightUnder(heading: Entry, entry: Entry): Right | undefined {
  const isYes = /^(?:\+?1|true)$/i.test(String(entry));
  if (!isYes && !/^(?:-1|0|false)$/i.test(String(entry))) return rightIn(entry);
  const asked =
    /^is.?(call|put)$/i.exec(String(heading))?.[1] ??
    (/^(?:cp|cp.?flag|call.?put)$/i.test(String(heading)) ? 'call' : '');
  if (!asked) return undefined;
  return isYes === (rightIn(asked) === 'call') ? 'call' : 'put';
}

function countRoles({ cells }: Row): number {
  const roles = cells.slice(0, 200).map(roleOf);
  return roles.some(isValueRole) ? roles.filter(Boolean).length : 0;
}

/** A heading counts only where the cells below bear it out. */
function columnsOf(header: Row, body: Row[]): Column[] {
  const sample = sampleOf(body);
  const columns = header.cells.map((heading, index): Column => {
    const { role, side } = headingOf(heading);
    const entries = sample.map((row) => cellAt(row, index)).filter((entry) => entry !== '');
    const mostly = (test: (entry: Entry) => unknown): boolean =>
      2 * entries.filter(test).length > entries.length;
    if (mostly(symbolTerms)) return { index, side, role: 'contract' };
    if (mostly((entry) => rightUnder(heading, entry)) && role !== 'root')
      return { index, role: 'right' };
    if (role === 'underlying' && !mostly(isNumeric)) return { index, role: 'root' };
    if ((role === 'bid' || role === 'ask') && mostly((entry) => String(entry).endsWith('%'))) {
      return { index, side, role: `${role}Vol` };
    }
    const isBelied = role === 'right' || (isValueRole(role) && !entries.some(isNumeric));
    // A date says more than a count of days beside it.
    const rank = role === 'expiry' && mostly(isWrittenDate) ? -1 : index;
    return { index, side, role: isBelied || entries.length === 0 ? undefined : role, rank };
  });
  const hasOthers = columns.some(({ role }) => isValueRole(role) && role !== 'volOrVolume');
  return columns
    .map((one): Column =>
      one.role === 'volOrVolume' && !hasOthers ? { ...one, role: 'vol' } : one,
    )
    .sort((one, other) => (one.rank ?? one.index) - (other.rank ?? other.index));
}

/** Under the same headings, calls stand left of puts, unless a banner or a heading says otherwise. */
function sidesOf(columns: Column[], banners: Row[]): Side[] {
  const named = (role: Column['role']): Column[] => columns.filter((one) => one.role === role);
  const roles = [...new Set(columns.flatMap(({ role }) => role ?? []))];
  const values = columns.filter(({ role }) => isValueRole(role));
  const isTwoSided =
    named('right').length === 0 &&
    (values.some(({ side }) => side) || values.some(({ role }) => named(role).length > 1));
  if (!isTwoSided) return [Object.fromEntries(roles.map((role) => [role, named(role)[0].index]))];
  const [left = 'call'] = banners.flatMap(({ cells }) =>
    cells.flatMap((cell) => rightIn(wordsOf(cell).at(0) ?? '') ?? []),
  );
  return (['call', 'put'] as const).map((right) => {
    const own = roles.flatMap((role) => {
      const all = named(role);
      const plain = all.filter(({ side }) => !side);
      const isPaired = isValueRole(role) || role === 'contract' || role === 'strike';
      const column =
        all.find(({ side }) => side === right) ??
        plain.at(isPaired && right !== left && plain.length > 1 ? 1 : 0);
      return column ? [[role, column.index] as const] : [];
    });
    return { ...Object.fromEntries(own), of: right };
  });
}

/** Undefined unless some row near the top heads strikes, or contracts' names, and their quotes. */
export function findChain(rows: Row[]): ChainLayout | undefined {
  const counts = rows.slice(0, HEADING_LINES).map(countRoles);
  const index = counts.indexOf(Math.max(1, ...counts));
  if (index < 0) return undefined;
  const [above, header] = [rows.slice(0, index), rows[index]];
  // Files that were joined repeat their headings.
  const body = rows
    .slice(index + 1)
    .filter((row) => header.cells.some((text, c) => cellAt(row, c) !== text));
  const columns = columnsOf(header, body);
  const has = (...roles: Column['role'][]): boolean =>
    columns.some(({ role }) => roles.includes(role));
  if (!has('strike', 'moneyness', 'contract') || !has(...VALUE_ROLES)) return undefined;
  return { above, header, body, sides: sidesOf(columns, [...above.slice(-1), header]) };
}
