"""Writes a table of x, y and z in one spelling, and times numpy.loadtxt on it."""

import hashlib
import json
import sys
import time

import numpy as np

task = json.loads(sys.argv[1])
rows = np.random.default_rng(1).random((task['rows'], 3)) * [1e4, 1e4, 200] + [5e5, 6.5e6, -100]
np.savetxt(task['path'], rows, fmt=task['spelling'], delimiter=',', header='x,y,z', comments='')
times = []
for _ in range(task['runs']):
    start = time.perf_counter()
    rows = np.loadtxt(task['path'], delimiter=',', skiprows=1)
    times.append(time.perf_counter() - start)
digest = hashlib.sha256(rows[:, :2].tobytes() + rows[:, 2].tobytes()).hexdigest()
print(json.dumps({'seconds': min(times), 'digest': digest}))
