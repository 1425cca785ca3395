"""DLSR's peer: scikit-learn's LinearSVC, one class against the rest with the squared hinge."""

import warnings

import numpy as np
from data import data_set
from measure import measure
from sklearn.exceptions import ConvergenceWarning
from sklearn.svm import LinearSVC

# The objective that is reported shows how far a solver got.
warnings.simplefilter("ignore", ConvergenceWarning)


def linear_svc(rows, ridge, dual):
    """The rows are centred ahead of the timing, as DLSR centres them inside it."""
    X, y = data_set("usps")
    X = X - X[:rows].mean(0)
    model, cost = measure(lambda: LinearSVC(C=1 / (2 * ridge), dual=dual).fit(X[:rows], y[:rows]))
    # DLSR's outputs are (scores + 1) / 2, so its objective is a quarter of these sums.
    signs = np.where(y[:rows, None] == model.classes_, 1, -1)
    hinge = np.maximum(1 - signs * model.decision_function(X[:rows]), 0)
    objective = (np.sum(hinge**2) + ridge * np.sum(model.coef_**2)) / 4
    return {**cost, "objective": objective, "accuracy": 100 * model.score(X[rows:], y[rows:])}
