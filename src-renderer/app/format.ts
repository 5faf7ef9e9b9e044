export function significant(value: number | null | undefined, digits = 7): string {
  if (value === null || value === undefined) return '–';
  return value !== 0 && Math.abs(value) < 1e-4
    ? value.toExponential(digits - 1)
    : value.toPrecision(digits);
}

/** At most `digits` significant digits, with no trailing zeros. */
export function compact(value: number, digits = 4): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-3 || size >= 1e6) ? rounded.toExponential() : String(rounded);
}

export function assetName(names: string[] | undefined, asset: number): string {
  return names?.[asset] || `S${asset + 1}`;
}

export const QUANTITY_NAMES = { price: 'Price', delta: 'Δ', gamma: 'Γ', theta: 'Θ' } as const;
