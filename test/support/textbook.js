// Slow, obvious linear algebra on arrays of rows: the reference for the native kernels.

export const dot = (a, b) => a.reduce((sum, value, k) => sum + value * b[k], 0);
export const transpose = (a) => a[0].map((_, j) => a.map((row) => row[j]));
export const identity = (n) =>
  Array.from({ length: n }, (_, i) => Array.from({ length: n }, (_, j) => Number(i === j)));
export const addToDiagonal = (a, value) => a.map((row, i) => row.with(i, row[i] + value));

export function multiply(a, b) {
  const columns = transpose(b);
  return a.map((row) => columns.map((column) => dot(row, column)));
}

/** The x with a x = b, by Gauss-Jordan elimination with row pivoting. */
export function solve(a, b) {
  const n = a.length;
  const rows = a.map((row, i) => [...row, ...b[i]]);
  for (let k = 0; k < n; k++) {
    let pivot = k;
    for (let i = k; i < n; i++) if (Math.abs(rows[i][k]) > Math.abs(rows[pivot][k])) pivot = i;
    const scaled = rows[pivot].map((value) => value / rows[pivot][k]);
    rows[pivot] = rows[k];
    rows[k] = scaled;
    for (let i = 0; i < n; i++) {
      if (i !== k) rows[i] = rows[i].map((value, j) => value - rows[i][k] * scaled[j]);
    }
  }
  return rows.map((row) => row.slice(n));
}

/** Weighted ridge regression of T on H with a free intercept, as a function of new features. */
export function ridgeRegression(H, T, ridge, weights = H.map(() => 1)) {
  const withOnes = (rows) => rows.map((row) => [...row, 1]);
  const weighted = transpose(withOnes(H).map((row, i) => row.map((value) => value * weights[i])));
  const gram = addToDiagonal(multiply(weighted, withOnes(H)), ridge);
  gram[H[0].length][H[0].length] = weights.reduce((sum, weight) => sum + weight);
  const coefficients = solve(gram, multiply(weighted, T));
  return (rows) => multiply(withOnes(rows), coefficients);
}

export function oneHot(labels) {
  const classes = [...new Set(labels)].sort((a, b) => (a < b ? -1 : 1));
  return labels.map((label) => classes.map((other) => Number(label === other)));
}
