// From the text of a box to a field of an experiment, and back.
import type { InputIssue } from '../../../src-shared/input/input-error.ts';
import { parseNumber } from '../../../src-shared/input/numbers.ts';
import { boxText, inOneUnit, readBox, type BoxKind } from '../../controls/box-reading.ts';
import { plainText, splitList } from './text.ts';

export type Fields = Record<string, unknown>;

/** How a field is written as text. With neither `read` nor `kind`, the schema gets the text itself. */
export interface TextForm {
  label: string;
  help?: string;
  kind?: BoxKind;
  read?: (text: string) => unknown;
  write?: (value: never) => string;
}

/** Stands in the place of a value whose text the form refuses. */
export class Refused {
  readonly fault: string;
  readonly text: string | undefined;

  constructor(fault: string, text?: string) {
    this.fault = fault;
    this.text = text;
  }
}

export const REQUIRED = new Refused('is required');

export const isJson = (text: string): boolean => /^\s*[[{]/.test(text);
export const isObject = (value: unknown): value is Fields =>
  typeof value === 'object' && value !== null;

function fromJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return new Refused('begins with a bracket, but is not valid JSON');
  }
}

export function boxValue(kind: BoxKind, typed: string): unknown {
  const text = typed.trim();
  if (isJson(text)) return fromJson(text);
  // The schema reads dates and tenors, as only it knows the valuation date.
  const isDay = kind === 'date' || (kind === 'time' && parseNumber(text) === undefined);
  if (isDay) return text || undefined;
  const reading = readBox(kind, text);
  return reading?.fault ? new Refused(reading.fault, text) : reading?.value;
}

/** The entries of a list, which has one unit. A number has been read already. */
export function boxValues(kind: BoxKind, entries: (string | number)[]): unknown[] {
  const texts = inOneUnit(kind, entries.map(String));
  return entries.map((entry, k) => (typeof entry === 'number' ? entry : boxValue(kind, texts[k])));
}

export function valueText(kind: BoxKind | undefined, value: unknown): string {
  if (isObject(value)) return JSON.stringify(value);
  return kind && typeof value === 'number' ? boxText(kind, value) : plainText(value);
}

/** A list of numbers of one kind. One that holds anything else is JSON. */
export function listOf(kind: BoxKind): Required<Pick<TextForm, 'read' | 'write'>> {
  return {
    read: (text) => boxValues(kind, splitList(text)),
    write: (values: unknown[]) =>
      values.some((value) => typeof value === 'object')
        ? JSON.stringify(values)
        : plainText(values.map((value) => valueText(kind, value))),
  };
}

export function textOf({ kind, write }: TextForm, value: unknown): string {
  if (value === undefined) return '';
  return write ? write(value as never) : valueText(kind, value);
}

export function valueOf({ kind, read }: TextForm, typed = ''): unknown {
  const text = typed.trim();
  if (text === '') return undefined;
  if (isJson(text)) return fromJson(text);
  if (read) return read(text);
  return kind ? boxValue(kind, text) : text;
}

/** Undefined when nothing is filled in. */
export function filled(fields: Fields): Fields | undefined {
  const entries = Object.entries(fields).filter(([, value]) => value !== undefined);
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

/** Plain JSON, with each refusal's text in its place. The refusals are added to `issues`. */
export function withoutRefusals(value: unknown, issues: InputIssue[] = [], field = ''): unknown {
  if (value instanceof Refused) {
    issues.push({ field, message: value.fault });
    return value.text;
  }
  if (Array.isArray(value)) {
    return value.map((entry: unknown, i) =>
      isObject(entry) ? withoutRefusals(entry, issues, `${field}[${i}]`) : entry,
    );
  }
  if (!isObject(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, entry]) => [
      key,
      withoutRefusals(entry, issues, field ? `${field}.${key}` : key),
    ]),
  );
}
