import type { Multiply } from '../engines/addon.ts';

export const AS_IS = 0;
export const TRANSPOSE_A = 1;
export const TRANSPOSE_B = 2;

/** The kernel's `multiply`, for where there is no kernel. */
export const plainMultiply: Multiply = (a, b, out, rows, inner, columns, transposed) => {
  const [aRow, aInner] = transposed & TRANSPOSE_A ? [1, rows] : [inner, 1];
  const [bInner, bColumn] = transposed & TRANSPOSE_B ? [1, inner] : [columns, 1];
  for (let r = 0; r < rows; r++) {
    for (let c = 0; c < columns; c++) {
      let sum = 0;
      for (let i = 0; i < inner; i++) sum += a[r * aRow + i * aInner] * b[i * bInner + c * bColumn];
      out[r * columns + c] = sum;
    }
  }
};
