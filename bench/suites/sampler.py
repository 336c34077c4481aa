"""Times emcee, vectorised over its walkers, on a double exponential with known sigmas and flat priors."""

import json
import sys
import time

import emcee
import numpy as np

request = json.loads(sys.argv[1])
x, y = np.array(request["x"]), np.array(request["y"])


def log_density(walkers):
    a, j, b, k = walkers.T[:, :, None]
    residuals = (a * np.exp(-j * x) + b * np.exp(-k * x) - y) / request["sigma"]
    return -0.5 * np.einsum("ij,ij->i", residuals, residuals)


np.random.seed(1)
start = np.random.multivariate_normal(request["values"], request["covariance"], 32)
sampler = emcee.EnsembleSampler(32, 4, log_density, vectorize=True)
began = time.perf_counter()
sampler.run_mcmc(start, 5000)
milliseconds = 1000 * (time.perf_counter() - began)
draws = sampler.get_chain(discard=200, flat=True)
effective = len(draws) / sampler.get_autocorr_time(discard=200, tol=0).max()
answer = {"version": emcee.__version__, "milliseconds": milliseconds, "effective": effective}
print(json.dumps({**answer, "means": draws.mean(axis=0).tolist()}))
