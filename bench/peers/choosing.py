"""scikit-learn as the peer of grid search and of tuning."""

import os
import warnings

import numpy as np
from data import data_set
from measure import measure
from sklearn.base import BaseEstimator, TransformerMixin
from sklearn.ensemble import HistGradientBoostingClassifier
from sklearn.exceptions import ConvergenceWarning
from sklearn.linear_model import RidgeClassifierCV
from sklearn.model_selection import GridSearchCV, StratifiedKFold
from sklearn.neural_network import MLPClassifier
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.svm import SVC


class RandomLayer(TransformerMixin, BaseEstimator):
    """tanh(X W + b), drawn as ElmClassifier draws it by default."""

    def __init__(self, nodes=1000):
        self.nodes = nodes

    def fit(self, X, y=None):
        random = np.random.default_rng(0)
        self.weights_ = random.standard_normal((X.shape[1], self.nodes)) / X.shape[1] ** 0.5
        self.bias_ = random.standard_normal(self.nodes)
        return self

    def transform(self, X):
        features = X @ self.weights_
        features += self.bias_
        return np.tanh(features, out=features)


def _numbered(name):
    """Labels as numbers, which scikit-learn handles much faster than text."""
    X, y = data_set(name)
    return X, np.unique(y, return_inverse=True)[1]


def grid_search(name, folds, grid):
    """For each size, RidgeClassifierCV tries all ridges on one hidden layer, by exact leave-one-out.

    That is its fastest way, and the folds then only compare the sizes. Fits run side by side, one for
    each thread, so that all of their stages use every core.
    """
    X, y = _numbered(name)
    search = GridSearchCV(
        make_pipeline(StandardScaler(), RandomLayer(), RidgeClassifierCV(alphas=grid["ridge"])),
        {"randomlayer__nodes": grid["nodes"]},
        cv=StratifiedKFold(folds, shuffle=True, random_state=0),
        n_jobs=int(os.environ["ULMUS_THREADS"]),
    )
    _, cost = measure(lambda: search.fit(X, y))
    return {"seconds": cost["seconds"], "accuracy": 100 * search.best_score_}


def leave_one_out_search(name, grid):
    """No folds at all: one RidgeClassifierCV for each size, and the least leave-one-out error wins."""
    X, y = _numbered(name)

    def search():
        scaled = StandardScaler().fit_transform(X)
        layers = (RandomLayer(nodes).fit_transform(scaled) for nodes in grid["nodes"])
        models = [RidgeClassifierCV(alphas=grid["ridge"]).fit(layer, y) for layer in layers]
        return max(models, key=lambda model: model.best_score_)

    return {"seconds": measure(search)[1]["seconds"]}


def defaults(name, test):
    """Each model as it comes, behind a scaler if it needs one. test lists the held-out rows."""
    warnings.simplefilter("ignore", ConvergenceWarning)
    X, y = _numbered(name)
    train = np.setdiff1d(np.arange(len(y)), test)
    models = {
        "SVC": make_pipeline(StandardScaler(), SVC()),
        "MLP": make_pipeline(StandardScaler(), MLPClassifier(random_state=0)),
        "boosting": HistGradientBoostingClassifier(random_state=0),
    }
    results = {}
    for label, model in models.items():
        _, cost = measure(lambda: model.fit(X[train], y[train]))
        results[label] = {"seconds": cost["seconds"], "accuracy": 100 * model.score(X[test], y[test])}
    return {"results": results}
