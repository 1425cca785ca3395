"""RF-C-ELM in blocked float32 NumPy, with the settings of bench/speed/mnist.js."""

import numpy as np
from data import images
from measure import measure, peak_bytes
from numpy_elm import BlockedElm

SIDE, BORDER, MIN_AREA = 28, 3, 10


def _nodes(X, y, nodes, random):
    """Masked differences of images of two classes, and their biases. Unfit draws are left out."""
    draws = 2 * nodes
    first, second = random.integers(len(X), size=(2, draws))
    low, high = np.sort(random.integers(BORDER, SIDE - BORDER, size=(2, 2, draws, 1)), axis=0)
    lines, columns = (low <= np.arange(SIDE)) & (np.arange(SIDE) <= high)
    masks = (lines[:, :, None] & columns[:, None, :]).reshape(draws, -1)
    weights = (X[first].astype(np.float32) - X[second]) * masks
    lengths = np.linalg.norm(weights, axis=1)
    kept = np.flatnonzero((y[first] != y[second]) & (masks.sum(1) >= MIN_AREA) & (lengths > 0))
    kept = kept[:nodes]
    assert len(kept) == nodes
    # Dividing the weights by 255 spares a scaled copy of the images.
    weights = weights[kept] / (255 * lengths[kept, None])
    sums = X[first[kept]].astype(np.float32) + X[second[kept]]
    return weights.T, np.einsum("ij,ij->i", weights, sums) / 4


def fit_mnist(rows, nodes, ridge):
    X, y = (part[:rows] for part in images("train"))

    def fit():
        weights, bias = _nodes(X, y, nodes, np.random.default_rng(0))
        return BlockedElm(weights, bias, ridge).fit(X, np.eye(10, dtype=np.float32)[y])

    model, cost = measure(fit)
    peak = peak_bytes() / 1e6
    X, y = images("t10k")
    accuracy = 100 * float(np.mean(model.predict(X).argmax(1) == y))
    return {"seconds": cost["seconds"], "peakMegabytes": peak, "accuracy": accuracy}
