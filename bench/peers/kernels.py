"""The kernel ELMs' peers in scikit-learn, on the letter data."""

import numpy as np
from data import data_set
from measure import measure
from sklearn.kernel_approximation import Nystroem
from sklearn.kernel_ridge import KernelRidge
from sklearn.linear_model import Ridge
from sklearn.pipeline import make_pipeline


def _fit_letter(model, rows, dtype):
    """Scaled to -1..1 and encoded ahead of the timing, which Ulmus does inside it."""
    X, y = data_set("letter")
    low, high = X[:rows].min(0), X[:rows].max(0)
    X = (2 * (X - low) / (high - low) - 1).astype(dtype)
    labels = np.unique(y.astype(str), return_inverse=True)[1]
    targets = np.eye(26, dtype=dtype)[labels[:rows]]
    _, cost = measure(lambda: model.fit(X[:rows], targets))
    accuracy = 100 * float(np.mean(model.predict(X[-4000:]).argmax(1) == labels[-4000:]))
    return {**cost, "accuracy": accuracy}


def kernel_ridge(rows, options):
    model = KernelRidge(alpha=options["ridge"], kernel="rbf", gamma=options["gamma"])
    return _fit_letter(model, rows, "float64")


def nystroem(rows, options):
    landmarks = Nystroem(gamma=options["gamma"], n_components=options["nodes"], random_state=0)
    model = make_pipeline(landmarks, Ridge(alpha=options["ridge"], fit_intercept=False, copy_X=False))
    return _fit_letter(model, rows, options["precision"])
