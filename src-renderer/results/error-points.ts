import type { ErrorPoint } from '../../src-shared/api/table.ts';
import { plainChoices, type Choice } from '../controls/choices.ts';

export function componentChoices(points: ErrorPoint[]): Choice<string>[] {
  return plainChoices([...new Set(points.map(({ component }) => component))]);
}
