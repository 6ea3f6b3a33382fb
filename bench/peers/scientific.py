"""Runs one task of support/contenders.mjs with SciPy or Matplotlib, and prints its time and check as JSON."""

import json
import resource
import sys
import time

import numpy as np

task = json.loads(sys.argv[1])


def height(points):
    return np.sin(6 * points[:, 0]) * np.cos(4 * points[:, 1])


points = np.fromfile(task["points"]).reshape(-1, 2)
values = height(points)
if task["job"] == "queries":
    targets = np.fromfile(task["queries"]).reshape(-1, 2)
else:
    axis = np.linspace(0, 1, task["side"])
    targets = np.stack(np.meshgrid(axis, axis), axis=-1).reshape(-1, 2)


def scipy_job():
    import scipy
    from scipy.interpolate import CloughTocher2DInterpolator

    if task["job"] == "all stages":
        return scipy.__version__, lambda: CloughTocher2DInterpolator(points, values)(targets)
    warm = CloughTocher2DInterpolator(points, values)
    warm(points[:1])  # The first call computes every triangle's barycentric transform.
    if task["job"] == "new values":
        return scipy.__version__, lambda: CloughTocher2DInterpolator(warm.tri, values)(targets)
    return scipy.__version__, lambda: warm(targets)


def matplotlib_job():
    import matplotlib
    from matplotlib.tri import CubicTriInterpolator, Triangulation

    return matplotlib.__version__, lambda: CubicTriInterpolator(Triangulation(*points.T), values)(*targets.T).filled(np.nan)


version, work = {"scipy": scipy_job, "matplotlib": matplotlib_job}[task["peer"]]()
times = []
while len(times) < task["runs"] and sum(times) < 4:
    start = time.perf_counter()
    result = work()
    times.append(time.perf_counter() - start)

errors = np.abs(result[::13] - height(targets[::13]))
errors = errors[~np.isnan(errors)]
peak = 1024 * resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
summary = {"seconds": min(times), "peakBytes": peak, "inside": len(errors), "medianError": float(np.median(errors))}
print(json.dumps({"version": version, **summary}))
