"""TextClassifier's peer: scikit-learn's TF-IDF of the same kinds of n-grams, and LinearSVC."""

import pickle

import pandas
from data import FOLDER
from measure import measure, seconds_per_call
from sklearn.feature_extraction.text import TfidfVectorizer
from sklearn.pipeline import make_pipeline, make_union
from sklearn.preprocessing import Normalizer
from sklearn.svm import LinearSVC


def _texts(name):
    table = pandas.read_csv(FOLDER / "text" / f"{name}.csv.gz", keep_default_na=False)
    return list(table["text"]), list(table["target"])


def linear_svc(name):
    (X, y), (test_X, test_y) = _texts(f"{name}-train"), _texts(f"{name}-test")
    words = TfidfVectorizer(ngram_range=(1, 2), sublinear_tf=True)
    letters = TfidfVectorizer(analyzer="char_wb", ngram_range=(2, 5), sublinear_tf=True)
    model = make_pipeline(make_union(words, letters), Normalizer(), LinearSVC())
    _, cost = measure(lambda: model.fit(X, y))
    return {
        **cost,
        "accuracy": 100 * model.score(test_X, test_y),
        "microseconds": 1e6 * seconds_per_call(lambda i: model.predict([test_X[i]]), 10),
        "fileMegabytes": len(pickle.dumps(model)) / 1e6,
    }
