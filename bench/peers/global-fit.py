"""Times SciPy's least_squares on a global fit, with an analytic sparse Jacobian.

Standard input holds x and then each dataset's y, as raw doubles. The point is the shared centre and width,
and then each dataset's height, slope and offset.
"""

import json
import sys
import time

import numpy as np
import scipy
from scipy.optimize import least_squares
from scipy.sparse import csr_matrix

request = json.loads(sys.argv[1])
numbers = np.frombuffer(sys.stdin.buffer.read()).reshape(-1, request["points"])
x, y = numbers[0], numbers[1:]
count, points = y.shape

columns = np.empty((count, points, 5), dtype=np.int32)
columns[:, :, :2] = [0, 1]
columns[:, :, 2:] = (2 + 3 * np.arange(count))[:, None, None] + np.arange(3)
row_starts = np.arange(0, columns.size + 1, 5, dtype=np.int32)


def parts(point):
    z = (x - point[0]) / point[1]
    return z, np.exp(-0.5 * z * z), point[2:].reshape(count, 3)


def residuals(point):
    _, bell, own = parts(point)
    return (own @ np.array([bell, x, np.ones(points)]) - y).ravel()


def jacobian(point):
    z, bell, own = parts(point)
    entries = np.empty((count, points, 5))
    entries[:, :, 0] = own[:, :1] * (bell * z / point[1])
    entries[:, :, 1] = entries[:, :, 0] * z
    entries[:, :, 2:] = np.array([bell, x, np.ones(points)]).T
    return csr_matrix((entries.ravel(), columns.ravel(), row_starts), shape=(y.size, point.size))


start = np.array(request["shared"] + request["own"] * count, dtype=float)
times = []
for _ in range(3):
    began = time.perf_counter()
    solution = least_squares(residuals, start, jacobian, x_scale="jac", ftol=1e-12)
    times.append(1000 * (time.perf_counter() - began))
print(json.dumps({"version": scipy.__version__, "milliseconds": sorted(times)[1], "values": solution.x.tolist()}))
