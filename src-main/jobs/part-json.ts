/**
 * JSON turns NaN and the infinities into null, which arithmetic then takes for 0. A part that has
 * diverged would come out as a plausible price, so these numbers are spelled out instead.
 */
const NON_FINITE = '$number';

export function encodePart(part: unknown): string {
  return JSON.stringify(part ?? null, (_, value: unknown) =>
    typeof value === 'number' && !Number.isFinite(value) ? { [NON_FINITE]: String(value) } : value,
  );
}

export function decodePart(json: string): unknown {
  if (!json.includes(NON_FINITE)) return JSON.parse(json);
  return JSON.parse(json, (_, value: unknown) =>
    typeof value === 'object' && value !== null && NON_FINITE in value
      ? Number(value[NON_FINITE])
      : value,
  );
}
