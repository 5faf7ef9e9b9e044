import { z } from 'zod';
import type { Table } from './table.ts';

export const MOST_EXPORTED_ROWS = 10_000;

const text = z.string().max(10_000);
const few = <Item extends z.ZodType>(item: Item): z.ZodArray<Item> => z.array(item).max(100);

const cell = z.strictObject({
  kind: z.enum(['value', 'text']),
  value: z.number().nullable(),
  text,
  note: text.optional(),
  unresolved: z.boolean().optional(),
});

/** A table that the page has made, and wants as a file. */
export const tableSchema: z.ZodType<Table> = z
  .strictObject({
    title: text,
    headings: few(text).min(1),
    columns: few(z.strictObject({ label: text, group: text.optional() })).min(1),
    rows: z.array(z.strictObject({ headers: few(text), cells: few(cell) })).max(MOST_EXPORTED_ROWS),
    notes: few(text),
    cases: z
      .array(z.strictObject({ label: text, terms: text, market: text }))
      .max(MOST_EXPORTED_ROWS)
      .optional(),
    key: z
      .string()
      .regex(/^[\w-]*$/)
      .optional(),
  })
  .refine(
    ({ headings, columns, rows }) =>
      rows.every(
        ({ headers, cells }) =>
          headers.length === headings.length && cells.length === columns.length,
      ),
    'each row needs a header for each heading, and a cell for each column',
  );
