"""Prints SciPy's Clough-Tocher predictions for ../smoothing.mjs as JSON: a list for each case, with null outside the hull."""

import json
import sys

import numpy as np
from scipy.interpolate import CloughTocher2DInterpolator


def predict(case):
    rows = np.fromfile(case["rows"]).reshape(-1, 3)
    values = CloughTocher2DInterpolator(rows[:, :2], rows[:, 2])(np.fromfile(case["queries"]).reshape(-1, 2))
    return [None if np.isnan(value) else value for value in values]


print(json.dumps([predict(case) for case in json.loads(sys.argv[1])]))
