"""SciPy's least_squares with odeint on the systems of systems.ts."""
import json
import sys
import time

import numpy as np
import scipy
from scipy.integrate import odeint
from scipy.optimize import least_squares


def gasoil(y, _, a, c, b):
    return [-(a + c) * y[0] ** 2, a * y[0] ** 2 - b * y[1]]


def stiff(y, _, k1, k2, k3):
    first, second, third = k1 * y[0], k2 * y[1] ** 2, k3 * y[1] * y[2]
    return [third - first, first - second - third, second]


RATES = {"gasoil": gasoil, "stiff": stiff}


def fit(problem):
    times = np.array([0.0, *problem["x"]])
    data = np.array(problem["y"]).T

    def residuals(values):
        states = odeint(RATES[problem["name"]], problem["first"], times, args=tuple(values),
                        rtol=problem["rtol"], atol=problem["atol"])
        return (states[1:, :2] * problem["gains"] - data).ravel()

    result = least_squares(residuals, list(problem["start"].values()), x_scale="jac", diff_step=1e-5)
    # Residua's result has its errors, so this one's has too.
    np.linalg.inv(result.jac.T @ result.jac)
    return result


def timed(problem):
    times = []
    for _ in range(7):
        began = time.perf_counter()
        result = fit(problem)
        times.append(1e3 * (time.perf_counter() - began))
    return {"milliseconds": float(np.median(times)), "values": result.x.tolist()}


problems = json.loads(sys.stdin.buffer.read())
print(json.dumps({"version": scipy.__version__, "fits": [timed(problem) for problem in problems]}))
