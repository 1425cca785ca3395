// The textbook kernels, and kernel ridge regression by the obvious formula.
import { dot, multiply, solve } from './textbook.js';

export const KERNELS = {
  rbf: (gamma) => (x, z) => Math.exp(-gamma * x.reduce((sum, v, k) => sum + (v - z[k]) ** 2, 0)),
  laplace: (gamma) => (x, z) => Math.exp(-gamma * Math.hypot(...x.map((v, k) => v - z[k]))),
  linear: () => dot,
  polynomial: (gamma, degree) => (x, z) => (gamma * dot(x, z) + 1) ** degree,
};

export const kernelMatrix = (k, X, Z) => X.map((x) => Z.map((z) => k(x, z)));

/** Solves [K + ridge / w, 1; 1', 0] [A; c] = [T; 0], or with c = 0, and predicts new rows. */
export function kernelRidge(k, X, T, ridge, weights = X.map(() => 1), intercept = true) {
  const withOnes = (rows) => kernelMatrix(k, rows, X).map((row) => [...row, 1]);
  const matrix = withOnes(X).map((row, i) => row.with(i, row[i] + ridge / weights[i]));
  const border = [...X.map(() => Number(intercept)), Number(!intercept)];
  const coefficients = solve([...matrix, border], [...T, T[0].map(() => 0)]);
  return (rows) => multiply(withOnes(rows), coefficients);
}
