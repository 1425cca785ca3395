"""pandas reading a CSV file, with its default parser."""

import pandas
from measure import measure


def read(path):
    frame, cost = measure(lambda: pandas.read_csv(path))
    return {**cost, "rows": len(frame), "sum": float(frame["x0"].sum())}
