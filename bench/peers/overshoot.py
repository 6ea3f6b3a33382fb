"""Prints the least and greatest value of SciPy's Clough-Tocher surface on a square grid over some points."""

import json
import sys

import numpy as np
from scipy.interpolate import CloughTocher2DInterpolator

task = json.loads(sys.argv[1])
rows = np.fromfile(task["rows"]).reshape(-1, 3)
surface = CloughTocher2DInterpolator(rows[:, :2], rows[:, 2])
xs, ys = (np.linspace(rows[:, k].min(), rows[:, k].max(), task["side"]) for k in (0, 1))
values = surface(*np.meshgrid(xs, ys))
print(json.dumps([np.nanmin(values), np.nanmax(values)]))
