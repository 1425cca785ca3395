"""aeon's MiniRocket classifier: its transform, a scaler and a cross-validated ridge."""

import os
import statistics
import time

import numpy as np
from aeon.classification.convolution_based import MiniRocketClassifier
from data import FOLDER


def _part(name, suffix):
    table = np.loadtxt(FOLDER / "series" / f"{name}_{suffix}.tsv.gz")
    return np.ascontiguousarray(table[:, None, 1:]), table[:, 0].astype(int)


def _fit(X, y, seed):
    threads = int(os.environ["ULMUS_THREADS"])
    return MiniRocketClassifier(n_jobs=threads, random_state=seed).fit(X, y)


def _fit_set(name, seeds):
    train, test = _part(name, "TRAIN"), _part(name, "TEST")
    seconds, accuracies = [], []
    for seed in seeds:
        start = time.perf_counter()
        model = _fit(*train, seed)
        seconds.append(time.perf_counter() - start)
        accuracies.append(100 * model.score(*test))
    return {"seconds": statistics.median(seconds), "accuracy": statistics.mean(accuracies)}


def fit_sets(names, seeds, warm_up):
    """A first fit compiles the transform, and is not timed."""
    _fit(*_part(warm_up, "TRAIN"), 0)
    return {"sets": [_fit_set(name, seeds) for name in names]}
