"""Times Matplotlib's contours: of the flat triangles, and of a cubic on a mesh refined once."""

import json
import sys
import time

import numpy as np
from matplotlib.figure import Figure
from matplotlib.tri import CubicTriInterpolator, Triangulation, UniformTriRefiner

task = json.loads(sys.argv[1])
(x, y), z = np.fromfile(task['points']).reshape(-1, 2).T, np.fromfile(task['values'])
results = []
for halvings in (0, 1):
    axes = Figure().add_subplot()
    start = time.perf_counter()
    mesh, heights = Triangulation(x, y), z
    if halvings:
        cubic = CubicTriInterpolator(mesh, z, kind='geom')
        mesh, heights = UniformTriRefiner(mesh).refine_field(z, cubic, subdiv=halvings)
    found = axes.tricontour(mesh, heights, levels=task['levels'])
    seconds = time.perf_counter() - start
    lines = [
        {'level': level, 'xy': line.ravel().tolist()}
        for level, at_level in zip(task['levels'], found.allsegs)
        for line in at_level
    ]
    results.append({'seconds': seconds, 'lines': lines})
print(json.dumps(results))
