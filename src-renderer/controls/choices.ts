export interface Choice<Value> {
  value: Value;
  label: string;
}

/** The choices of a list, from labels by value. */
export function choicesOf<Value extends string>(labels: Record<Value, string>): Choice<Value>[] {
  return (Object.keys(labels) as Value[]).map((value) => ({ value, label: labels[value] }));
}

/** Choices that are their own labels. */
export function plainChoices<Value extends string | number>(
  values: readonly Value[],
): Choice<Value>[] {
  return values.map((value) => ({ value, label: String(value) }));
}
