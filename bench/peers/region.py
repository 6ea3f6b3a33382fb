"""The paper's two computations in NumPy and SciPy, for bench/region.mjs: a map as JSON in, timings as JSON out."""
import json
import sys
import time

import numpy as np
from scipy.interpolate import bisplev
from scipy.optimize import minimize

data = json.load(sys.stdin)
n, m = data['size']
net = np.array(data['control']).reshape(m, n, 2)


def sweep(side=10_000, band=250):
    t = np.linspace(0, 1, side)
    x, y = ([*data['knots'], net[:, :, axis].T.ravel(), 2, 2] for axis in (0, 1))
    least = np.inf
    for u in t.reshape(-1, band):
        jacobian = bisplev(u, t, x, 1, 0) * bisplev(u, t, y, 0, 1) - bisplev(u, t, y, 1, 0) * bisplev(u, t, x, 0, 1)
        least = min(least, jacobian.min())
    return least


def corner_triangles(z):
    """For each corner of the cells: where its two legs are, the legs, and their dot product + i their cross product."""
    along_u, along_v = np.diff(z, axis=1), np.diff(z, axis=0)
    for rows in (np.s_[:-1, :], np.s_[1:, :]):
        for columns in (np.s_[:, :-1], np.s_[:, 1:]):
            a, b = along_u[rows], along_v[columns]
            yield rows, columns, a, b, a.conj() * b


def functional(inner, z, omega):
    """(57) with area-orthogonality, and its gradient."""
    z[1:-1, 1:-1] = inner.view(complex).reshape(m - 2, n - 2)
    value, on_u, on_v = 0, np.zeros((m, n - 1), complex), np.zeros((m - 1, n), complex)
    for rows, columns, a, b, product in corner_triangles(z):
        t = omega * (product.imag - 0.01)
        inverse = 1 / np.maximum(t, 1)
        value += np.where(t < 1, t * t - 3 * t + 3, inverse).sum() + (abs(product) ** 2).sum() / 2
        slope = product + 1j * omega * np.where(t < 1, 2 * t - 3, -inverse * inverse)
        on_u[rows] += slope.conj() * b
        on_v[columns] += slope * a
    gradient = -np.diff(on_u, axis=1)[1:-1] - np.diff(on_v, axis=0)[:, 1:-1]
    return value, gradient.ravel().view(float)


def convexify():
    z = net[:, :, 0] + 1j * net[:, :, 1]
    areas = lambda: np.array([product.imag for *_, product in corner_triangles(z)])
    z /= np.sqrt(areas().mean())
    for omega in 2.0 ** np.arange(15):
        start = z[1:-1, 1:-1].copy().ravel().view(float)
        minimize(functional, start, (z, omega), 'L-BFGS-B', jac=True, options={'maxiter': 500, 'maxcor': 6})
        if areas().min() > 0.01:
            break
    return bool(areas().min() > 0)


start = time.perf_counter()
result = {'sweep': sweep, 'convexify': convexify}[sys.argv[1]]()
print(json.dumps({'seconds': time.perf_counter() - start, 'result': result}))
