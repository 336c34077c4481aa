"""Times SciPy's curve_fit on the x and y that arrive on standard input as raw doubles."""

import json
import statistics
import sys
import time

import numpy as np
import scipy
from scipy.optimize import curve_fit


def model(x, height, centre, width, slope, offset):
    z = (x - centre) / width
    return height * np.exp(-0.5 * z * z) + slope * x + offset


def jacobian(x, height, centre, width, slope, offset):
    z = (x - centre) / width
    rows = np.empty((5, x.size))
    rows[0] = np.exp(-0.5 * z * z)
    rows[1] = rows[0] * z * (height / width)
    rows[2] = rows[1] * z
    rows[3] = x
    rows[4] = 1
    return rows.T


def measure(method, x, y, request):
    times = []
    for _ in range(1 + request["runs"]):
        start = time.perf_counter()
        values, covariance = curve_fit(model, x, y, request["start"], jac=jacobian, method=method)
        times.append(1000 * (time.perf_counter() - start))
    return {
        "name": f"SciPy {scipy.__version__} curve_fit, {method}",
        "milliseconds": statistics.median(times[len(times) // 5 + 1 :]),
        "values": values.tolist(),
        "errors": np.sqrt(np.diag(covariance)).tolist(),
    }


x, y = np.frombuffer(sys.stdin.buffer.read()).reshape(2, -1).copy()
request = json.loads(sys.argv[1])
print(json.dumps([measure(method, x, y, request) for method in ("lm", "trf", "dogbox")]))
