"""The figures of errors.mjs, from SciPy's Clough-Tocher and NumPy, as JSON."""

import json
import resource
import sys
import time

import numpy as np
import scipy
from scipy.interpolate import CloughTocher2DInterpolator

task = json.loads(sys.argv[1])


def franke(x, y):
    x, y = 9 * x, 9 * y
    return (
        0.75 * np.exp(-((x - 2) ** 2 + (y - 2) ** 2) / 4)
        + 0.75 * np.exp(-((x + 1) ** 2) / 49 - (y + 1) / 10)
        + 0.5 * np.exp(-((x - 7) ** 2 + (y - 3) ** 2) / 4)
        - 0.2 * np.exp(-((x - 4) ** 2) - (y - 7) ** 2)
    )


def figures():
    sites = np.stack(np.meshgrid(*2 * [np.linspace(0, 1, task["cells"] + 1)]), axis=-1).reshape(-1, 2)
    spline = CloughTocher2DInterpolator(sites, franke(*sites.T))
    # A row and a column, which NumPy broadcasts: its quickest way to the function's values.
    x, y = np.meshgrid(*2 * [np.linspace(0, 1, task["side"])], sparse=True)
    errors = np.abs(spline(x, y) - franke(x, y)).ravel()
    rms = np.sqrt(errors @ errors / errors.size)
    return {"max": errors[errors.argmax()], "mean": errors.mean(), "rms": rms, "inside": errors.size}


times = []
for _ in range(task["runs"]):
    start = time.perf_counter()
    result = figures()
    times.append(time.perf_counter() - start)

peak = 1024 * resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
print(json.dumps({"version": scipy.__version__, "first": times[0], "seconds": min(times), "peakBytes": peak, **result}))
