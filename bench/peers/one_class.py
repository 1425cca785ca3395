"""scikit-learn's anomaly detectors as they come, on standardised columns."""

import json
from functools import cache

import numpy as np
from data import data_set
from sklearn.ensemble import IsolationForest
from sklearn.metrics import roc_auc_score
from sklearn.neighbors import LocalOutlierFactor
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from sklearn.svm import OneClassSVM


def detectors(path):
    """The file lists tasks: a data set, the rows to train on, and a seed. All other rows are scored."""
    load = cache(data_set)
    results = []
    with open(path) as file:
        tasks = json.load(file)
    for task in tasks:
        X, y = load(task["name"])
        train = task["train"]
        test = np.setdiff1d(np.arange(len(y)), train)
        models = [OneClassSVM(), IsolationForest(random_state=task["seed"]), LocalOutlierFactor(novelty=True)]
        areas = {}
        for model in models:
            normality = make_pipeline(StandardScaler(), model).fit(X[train]).score_samples(X[test])
            areas[type(model).__name__] = roc_auc_score(y[test] == y[train[0]], normality)
        results.append(areas)
    return {"results": results}
