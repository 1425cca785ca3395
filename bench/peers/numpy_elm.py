"""A blocked ELM on NumPy and SciPy, written to be as fast as they allow."""

import numpy as np
from scipy import linalg


class BlockedElm:
    """tanh(X W + b) a block at a time, with SYRK into the Gram matrix and one Cholesky solve.

    All products use SciPy's BLAS: NumPy has another copy, whose idle threads would spin beside it.
    """

    BLOCK = 4096

    def __init__(self, weights, bias, ridge):
        self.weights, self.bias, self.ridge = np.asfortranarray(weights), bias, ridge
        self.gemm, self.syrk = linalg.get_blas_funcs(("gemm", "syrk"), (self.weights,))

    def blocks(self, X):
        """Yields the rows of each block, and its transposed features in column-major order."""
        for first in range(0, len(X), self.BLOCK):
            rows = slice(first, first + self.BLOCK)
            block = X[rows].astype(self.weights.dtype, copy=False)
            features = self.gemm(1, self.weights, block.T, trans_a=True)
            features += self.bias[:, None]
            yield rows, np.tanh(features, out=features)

    def fit(self, X, targets):
        nodes, dtype = len(self.bias), self.weights.dtype
        gram = np.zeros((nodes, nodes), dtype, order="F")
        cross = np.zeros((nodes, targets.shape[1]), dtype, order="F")
        for rows, features in self.blocks(X):
            gram = self.syrk(1, features, 1, gram, overwrite_c=True)
            cross = self.gemm(1, features, targets[rows], 1, cross, overwrite_c=True)
        gram[np.diag_indices(nodes)] += self.ridge
        try:
            factor = linalg.cho_factor(gram, check_finite=False)
        except linalg.LinAlgError:
            # The rounding of a float32 factorisation can exceed a small ridge.
            factor = linalg.cho_factor(gram.astype(float), overwrite_a=True, check_finite=False)
        self.output = linalg.cho_solve(factor, cross, check_finite=False).astype(dtype)
        return self

    def predict(self, X):
        return np.vstack([self.gemm(1, h, self.output, trans_a=True) for _, h in self.blocks(X)])
