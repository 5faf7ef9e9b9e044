/** At most `digits` significant digits, with no trailing zeros. */
export function compact(value: number, digits = 4): string {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return size !== 0 && (size < 1e-3 || size >= 1e6) ? rounded.toExponential() : String(rounded);
}

export function assetName(names: string[] | undefined, asset: number): string {
  return names?.[asset] || `S${asset + 1}`;
}
