export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

/** The matrix times the vector. */
export function apply(matrix: readonly number[][], vector: readonly number[]): number[] {
  return matrix.map((row) => dot(row, vector));
}

export function range(length: number): number[] {
  return Array.from({ length }, (_, i) => i);
}

export function transpose(matrix: readonly number[][]): number[][] {
  return range(matrix.at(0)?.length ?? 0).map((j) => matrix.map((row) => row[j]));
}

export function norm(vector: readonly number[]): number {
  return Math.sqrt(dot(vector, vector));
}

export function scale(vector: readonly number[], factor: number): number[] {
  return vector.map((entry) => entry * factor);
}
