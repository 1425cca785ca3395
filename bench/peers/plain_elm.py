"""The plain ELM's peers: hpelm, and blocked NumPy."""

import hpelm
import numpy as np
from data import data_set, images
from measure import measure, seconds_per_call
from numpy_elm import BlockedElm

HPELM_PRECISION = {"float64": "double", "float32": "single"}


def _mnist(part, rows, dtype):
    """Scaled and encoded ahead of the timing, which Ulmus does inside it."""
    X, y = images(part)
    return (X[:rows] / 255).astype(dtype), np.eye(10, dtype=dtype)[y[:rows]], y[:rows]


def _hpelm(X, targets, nodes, ridge, dtype):
    np.random.seed(0)
    model = hpelm.ELM(X.shape[1], targets.shape[1], precision=HPELM_PRECISION[dtype], norm=ridge)
    model.add_neurons(nodes, "tanh")
    model.train(X, targets)
    return model


def _hpelm_validated(X, targets, nodes, _, dtype):
    """It chooses how many of the nodes to keep, on the last tenth of the rows."""
    np.random.seed(0)
    model = hpelm.ELM(X.shape[1], targets.shape[1], precision=HPELM_PRECISION[dtype])
    model.add_neurons(nodes, "tanh")
    kept = len(X) - len(X) // 10
    model.train(X[:kept], targets[:kept], "V", Xv=X[kept:], Tv=targets[kept:])
    return model


def _numpy(X, targets, nodes, ridge, dtype):
    random = np.random.default_rng(0)
    weights = random.standard_normal((X.shape[1], nodes), dtype) * (2 / X.shape[1] ** 0.5)
    return BlockedElm(weights, random.standard_normal(nodes, dtype), ridge).fit(X, targets)


def fit_mnist(peer, rows, nodes, ridge, dtype):
    X, targets, _ = _mnist("train", rows, dtype)
    fit = {"hpelm": _hpelm, "hpelm validated": _hpelm_validated, "numpy": _numpy}[peer]
    model, cost = measure(lambda: fit(X, targets, nodes, ridge, dtype))
    X, _, y = _mnist("t10k", None, dtype)
    accuracy = 100 * float(np.mean(model.predict(X).argmax(1) == y))
    predict_seconds = seconds_per_call(lambda _: model.predict(X), 1)
    return {**cost, "accuracy": accuracy, "predictSeconds": predict_seconds}


def predict_one_row(rows, nodes, outputs):
    X, y = data_set("letter")
    X = (X[:rows] - X[:rows].mean(0)) / X[:rows].std(0)
    labels = np.unique(y, return_inverse=True)[1][:rows]
    targets = np.eye(outputs)[labels] if outputs > 1 else labels[:, None].astype(float)
    model = _hpelm(X, targets, nodes, 1, "float64")
    return {"seconds": seconds_per_call(lambda i: model.predict(X[i : i + 1]), rows)}


def fit_iris(nodes, ridge, classify):
    """What a user would write for a small fit: encode, scale, project and solve."""
    X, y = data_set("iris")
    y = y.astype(str) if classify else np.arange(len(X), dtype=float)

    def fit(_):
        random = np.random.default_rng(0)
        targets = y[:, None] == np.unique(y) if classify else y
        scaled = (X - X.mean(0)) / X.std(0)
        H = np.tanh(scaled @ random.standard_normal((4, nodes)) / 2 + random.standard_normal(nodes))
        return np.linalg.solve(H.T @ H + ridge * np.eye(nodes), H.T @ targets)

    return {"seconds": seconds_per_call(fit, 1000)}
