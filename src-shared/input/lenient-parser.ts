import { z } from 'zod';
import { InputError, quoted, type InputIssue } from './input-error.ts';
import { didYouMean, folded } from './suggest.ts';
import { parseFraction, parseNumber } from './numbers.ts';

/** The part of JSON Schema that guides the tidying. */
interface Shape {
  type?: string | string[];
  properties?: Record<string, Shape>;
  additionalProperties?: unknown;
  items?: Shape;
  maxItems?: number;
  enum?: string[];
  const?: string;
  /** Objects told apart by their first key. */
  oneOf?: Shape[];
  anyOf?: Shape[];
  /** Set by `.meta({ percent: true })` on numbers that may be written as "20%". */
  percent?: boolean;
  /** Set by `.meta()` on choices in a union: what else the field takes. */
  otherwise?: string;
}

const MOST_ISSUES = 20;
const NO_ALTERNATIVE = 'is not of a kind that this field takes';
const TYPE_NAMES: Partial<Record<string, string>> = {
  number: 'a number',
  int: 'a whole number',
  string: 'text in quotes',
  boolean: 'true or false',
  array: 'a list in [ ]',
  object: 'an object in { }',
};

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function child(field: string, key: PropertyKey): string {
  if (typeof key === 'number') return `${field}[${key}]`;
  return (field ? `${field}.` : '') + String(key).slice(0, 50);
}

function isWithin(field: string, outer: string): boolean {
  return field === outer || field.startsWith(`${outer}.`);
}

function choicesOf(shape: Shape | undefined): string[] | undefined {
  return shape?.const === undefined ? shape?.enum : [shape.const];
}

function numberIn(shape: Shape, text: string): number | undefined {
  return shape.percent ? parseFraction(text) : parseNumber(text);
}

/** The alternative of a union that a value was meant as. Text that reads as a number is one. */
function alternativeFor(alternatives: Shape[], value: unknown): Shape {
  const ofType = (wanted: string): Shape | undefined =>
    alternatives.find(({ type }) => type === wanted);
  if (Array.isArray(value)) return ofType('array') ?? {};
  if (isObject(value)) return ofType('object') ?? {};
  if (typeof value !== 'string') return {};
  const number = ofType('number');
  return number && numberIn(number, value) !== undefined ? number : (ofType('string') ?? {});
}

/** Rewrites what people type as what the schema expects, and notes what it cannot place. */
class Tidier {
  readonly issues: InputIssue[] = [];

  tidy(shape: Shape, value: unknown, field: string): unknown {
    if (this.issues.length >= MOST_ISSUES) return value;
    const types = Array.isArray(shape.type) ? shape.type.map((type) => ({ type })) : undefined;
    const alternatives = shape.anyOf ?? types;
    if (alternatives) return this.tidy(alternativeFor(alternatives, value), value, field);
    if (Array.isArray(value)) return this.list(shape, value, field);
    if (isObject(value)) {
      return shape.oneOf
        ? this.variant(shape.oneOf, value, field)
        : this.object(shape, value, field);
    }
    if (typeof value === 'string') return this.text(shape, value, field);
    return typeof value === 'number' && shape.type === 'string' ? String(value) : value;
  }

  private list({ items, maxItems = Infinity }: Shape, list: unknown[], field: string): unknown {
    if (list.length > maxItems) {
      const message = `has ${list.length} entries, and the limit is ${maxItems}`;
      this.issues.push({ field, message });
      return undefined;
    }
    return items ? list.map((entry, i) => this.tidy(items, entry, child(field, i))) : list;
  }

  private object(shape: Shape, object: Record<string, unknown>, field: string): unknown {
    if (!shape.properties) return object;
    const known = Object.keys(shape.properties);
    const tidied: Record<string, unknown> = {};
    for (const key of Object.keys(object)) {
      if (object[key] === undefined || this.issues.length >= MOST_ISSUES) continue;
      if (known.includes(key)) {
        if (object[key] === null) continue;
        tidied[key] = this.tidy(shape.properties[key], object[key], child(field, key));
      } else if (shape.additionalProperties === false) {
        const message = `is not a known key. ${didYouMean(key, known)}`;
        this.issues.push({ field: child(field, key), message });
      }
    }
    return tidied;
  }

  private variant(variants: Shape[], object: Record<string, unknown>, field: string): unknown {
    const [tag] = Object.keys(variants[0].properties ?? {});
    const names = (variant: Shape): string[] => choicesOf(variant.properties?.[tag]) ?? [];
    const choices = variants.flatMap(names);
    const given = object[tag];
    if (typeof given !== 'string') {
      const message = `${given === undefined ? 'is required, and ' : ''}must be one of: ${choices.join(', ')}`;
      this.issues.push({ field: child(field, tag), message });
      return undefined;
    }
    const name = this.choice(choices, given, child(field, tag));
    const variant = variants.find((candidate) => names(candidate).includes(name));
    return variant && this.object(variant, object, field);
  }

  private choice(choices: string[], text: string, field: string, otherwise?: string): string {
    const typed = folded(text);
    const choice = choices.find((candidate) => folded(candidate) === typed);
    if (choice !== undefined) return choice;
    this.issues.push({
      field,
      message: `${quoted(text)} is unknown. ${didYouMean(text, choices)}${otherwise ? ` (${otherwise})` : ''}`,
    });
    return text;
  }

  private text(shape: Shape, text: string, field: string): unknown {
    const choices = choicesOf(shape);
    if (choices) return this.choice(choices, text, field, shape.otherwise);
    if (shape.type === 'number' || shape.type === 'integer') {
      return numberIn(shape, text) ?? text;
    }
    if (shape.type === 'boolean' && ['true', 'false'].includes(folded(text))) {
      return folded(text) === 'true';
    }
    return text;
  }
}

export function plainMessage(issue: z.core.$ZodRawIssue): string | undefined {
  const found = `, not ${quoted(issue.input)}`;
  switch (issue.code) {
    case 'invalid_type':
      if (issue.input === undefined) return 'is required';
      return `must be ${TYPE_NAMES[issue.expected] ?? issue.expected}${found}`;
    case 'invalid_value':
      return `must be one of: ${issue.values.join(', ')}`;
    case 'invalid_union':
      return NO_ALTERNATIVE;
    case 'too_small':
      if (typeof issue.input !== 'number') return 'must not be empty';
      return `must be ${issue.inclusive ? 'at least' : 'above'} ${issue.minimum}${found}`;
    case 'too_big':
      if (typeof issue.input !== 'number') return `is longer than the limit of ${issue.maximum}`;
      return `must be ${issue.inclusive ? 'at most' : 'below'} ${issue.maximum}${found}`;
    default:
      return undefined;
  }
}

/** A union with no message of its own speaks through the alternative that has the value's type. */
function unfolded(issue: z.core.$ZodIssue): { path: PropertyKey[]; message: string }[] {
  if (issue.code !== 'invalid_union' || issue.message !== NO_ALTERNATIVE) return [issue];
  const hasType = ([first]: z.core.$ZodIssue[]): boolean =>
    first.code !== 'invalid_type' || first.path.length > 0;
  return (issue.errors.find(hasType) ?? issue.errors[0] ?? [{ ...issue, code: 'custom', path: [] }])
    .flatMap(unfolded)
    .map(({ path, message }) => ({ path: [...issue.path, ...path], message }));
}

/** Throws the first few issues, each once. */
export function refuse(issues: InputIssue[]): never {
  const distinct = new Map(issues.map((issue) => [`${issue.field} ${issue.message}`, issue]));
  throw new InputError([...distinct.values()].slice(0, MOST_ISSUES));
}

/**
 * A parser for `schema` that also takes numbers in quotes, percentages and choices in any letter
 * case. It throws an InputError that names each field at fault, under `field` when one is given.
 */
export function lenientParser<T>(schema: z.ZodType<T>): (value: unknown, field?: string) => T {
  let shape: Shape | undefined;
  return (value, field = '') => {
    shape ??= z.toJSONSchema(schema, { io: 'input' }) as Shape;
    const tidier = new Tidier();
    const tidied = tidier.tidy(shape, value, field);
    if (tidier.issues.length >= MOST_ISSUES) refuse(tidier.issues);
    const parsed = schema.safeParse(tidied, { error: plainMessage });
    if (parsed.success && tidier.issues.length === 0) return parsed.data;
    const further = (parsed.error?.issues ?? [])
      .flatMap(unfolded)
      .slice(0, 2 * MOST_ISSUES)
      .map(({ path, message }) => ({ field: path.reduce(child, field), message }))
      .filter((issue) => !tidier.issues.some((noted) => isWithin(noted.field, issue.field)));
    return refuse([...tidier.issues, ...further]);
  };
}
