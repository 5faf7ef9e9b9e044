import type { ErrorPoint } from '../../src-shared/table.ts';
import { QUANTITY_NAMES } from '../app/format.ts';
import type { Choice } from '../controls/choices.ts';

/** The name of a price or of one Greek, such as Δ2. */
export function componentOf({ quantity, asset }: ErrorPoint): string {
  return QUANTITY_NAMES[quantity] + (asset === undefined ? '' : asset + 1);
}

export function componentChoices(points: ErrorPoint[]): Choice<string>[] {
  return [...new Set(points.map(componentOf))].map((value) => ({ value, label: value }));
}

export function withCorrection(label: string, { corrected }: ErrorPoint): string {
  return corrected ? `${label} corrected` : label;
}
