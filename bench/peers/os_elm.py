"""The one-row update of OS-ELM and a prediction, in NumPy and in SciPy's raw BLAS."""

import numpy as np
from measure import seconds_per_call
from scipy.linalg import blas


def update_and_predict(nodes, inputs, first_rows, calls, form):
    random = np.random.default_rng(0)
    weights = random.normal(size=(inputs, nodes)) / np.sqrt(inputs)
    bias = random.normal(size=nodes)
    X = random.normal(size=(first_rows + calls, inputs))
    y = np.sin(X[:, 0])
    H = np.tanh(X[:first_rows] @ weights + bias)
    P = np.asfortranarray(np.linalg.inv(H.T @ H + np.eye(nodes)))
    B = P @ H.T @ y[:first_rows]
    # P is symmetric, so its transpose is the same matrix in the order that NumPy likes best.
    rows, term = P.T, np.empty((nodes, nodes))

    def numpy_step(index):
        h = np.tanh(X[first_rows + index] @ weights + bias)
        v = rows @ h
        gain = v / (1 + h @ v)
        np.add(B, gain * (y[first_rows + index] - h @ B), out=B)
        np.subtract(rows, np.outer(gain, v, out=term), out=rows)
        return np.tanh(X[index] @ weights + bias) @ B

    def blas_step(index):
        h = np.tanh(X[first_rows + index] @ weights + bias)
        v = blas.dsymv(1, P, h)
        pivot = 1 + h @ v
        blas.daxpy(v, B, a=(y[first_rows + index] - h @ B) / pivot)
        blas.dsyr(-1 / pivot, v, a=P, overwrite_a=True)
        return np.tanh(X[index] @ weights + bias) @ B

    return {"seconds": seconds_per_call({"numpy": numpy_step, "blas": blas_step}[form], calls)}
