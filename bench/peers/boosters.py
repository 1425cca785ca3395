"""AutoElm's peers: three gradient boosting libraries with their defaults."""

import os
import warnings

import numpy as np
import pandas
from data import FOLDER
from measure import measure

THREADS = int(os.environ["ULMUS_THREADS"])
warnings.simplefilter("ignore")


def catboost(labelled, categories):
    from catboost import CatBoostClassifier, CatBoostRegressor

    model = CatBoostClassifier if labelled else CatBoostRegressor
    return model(
        cat_features=categories, thread_count=THREADS, verbose=False, allow_writing_files=False
    )


def xgboost(labelled, _):
    from xgboost import XGBClassifier, XGBRegressor

    return (XGBClassifier if labelled else XGBRegressor)(enable_categorical=True, n_jobs=THREADS)


def lightgbm(labelled, _):
    from lightgbm import LGBMClassifier, LGBMRegressor

    return (LGBMClassifier if labelled else LGBMRegressor)(n_jobs=THREADS, verbose=-1)


def boost(library, file, labelled, test_rows):
    """Each library gets the categories and the gaps as they are, in the form that it asks for."""
    table = pandas.read_csv(FOLDER / file, keep_default_na=False, na_values=[""])
    y = table.pop("target")
    X = table.set_axis([f"x{k}" for k in range(table.shape[1])], axis=1)
    categories = [name for name in X if not pandas.api.types.is_numeric_dtype(X[name])]
    for name in categories:
        X[name] = X[name].fillna("") if library == "catboost" else X[name].astype("category")
    y = pandas.factorize(y)[0] if labelled else y.to_numpy()
    test = np.zeros(len(X), bool)
    test[test_rows] = True

    model, train = globals()[library](labelled, categories), X[~test]
    _, cost = measure(lambda: model.fit(train, y[~test]))
    if not labelled:
        return {**cost, "loss": float(np.sqrt(np.mean((model.predict(X[test]) - y[test]) ** 2)))}
    probabilities = model.predict_proba(X[test]).astype(float)
    own = np.maximum(probabilities[np.arange(test.sum()), y[test]], np.finfo(float).eps)
    wrong = probabilities.argmax(1) != y[test]
    return {**cost, "loss": float(-np.log(own).mean()), "error": float(100 * wrong.mean())}
