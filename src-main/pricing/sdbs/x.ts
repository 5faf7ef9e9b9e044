export const X: Record<string, number> = JSON.parse(process.env.X ?? '{}') as Record<
  string,
  number
>;
