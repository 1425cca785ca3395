"""The benchmark data, as in bench/harness/data.js."""

import gzip
import os
from pathlib import Path

import numpy as np

FOLDER = Path(os.environ["ULMUS_BENCH_DATA"])


def data_set(name):
    """X and y of NAME.csv or NAME.csv.gz."""
    import pandas

    table = pandas.read_csv(next(FOLDER.glob(f"{name}.csv*")))
    return np.ascontiguousarray(table.iloc[:, :-1], dtype=float), table.iloc[:, -1].to_numpy()


def images(part, folder=FOLDER / "mnist"):
    """Byte images and labels of the part "train" or "t10k"."""

    def read(kind, header):
        with gzip.open(Path(folder) / f"{part}-{kind}-ubyte.gz") as file:
            return np.frombuffer(file.read(), np.uint8, offset=header)

    labels = read("labels-idx1", 8)
    return read("images-idx3", 16).reshape(len(labels), -1), labels
