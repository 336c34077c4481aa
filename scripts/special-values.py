"""Writes tests/fixtures/vector-functions.json: rows of arguments and then mpmath's value, for the vector code."""

import json
import random

import mpmath as mp

mp.mp.dps = 40
random.seed(1)


def short(value):
    return float(f"{value:.6g}")


def uniform(low, high, count=25):
    return [short(random.uniform(low, high)) for _ in range(count)]


def decades(low, high, count=25):
    return [short(10**power) for power in uniform(low, high, count)]


def signed(values):
    return [random.choice((-1, 1)) * value for value in values]


def around(*places):
    return [place * (1 + side * 1e-12) for place in places for side in (-1, 0, 1)]


def faddeeva(x, y):
    # The real part can be hundreds of orders below the imaginary one.
    with mp.workdps(400):
        z = mp.mpc(x, y)
        return mp.exp(-z * z) * mp.erfc(-1j * z)


near_one = [1 - size for size in decades(-15, -1, 10)]
sines = signed(uniform(0, 1) + decades(-300, 0, 10) + near_one)
errors = uniform(-6, 6, 40) + uniform(6, 26, 15) + signed(decades(-300, 0, 10)) + around(0.5, 1, 6, -1)
gammas = uniform(0, 12) + uniform(-12, 0) + uniform(-169, 171) + decades(-299, 0, 10) + around(0.5, 2.5, 10)
plane = list(zip(uniform(-9, 9, 80), decades(-12, 1.2, 80))) + list(zip(uniform(-25, 25, 15), [0] * 15))
plane += list(zip(signed(decades(-3, 8)), decades(-9, 8))) + [(x, 1.1e-7) for x in around(60**0.5)]
CASES = {
    "tan": (mp.tan, uniform(-7, 7) + signed(decades(-300, 6))),
    "asin": (mp.asin, sines),
    "acos": (mp.acos, sines),
    "atan": (mp.atan, uniform(-4, 4) + signed(decades(-300, 300)) + around(2**0.5 - 1, 2**0.5 + 1)),
    "atan2": (mp.atan2, list(zip(signed(decades(-2, 2, 50)), signed(decades(-2, 2, 50))))),
    "erf": (mp.erf, errors),
    "erfc": (mp.erfc, errors),
    "erfcx": (lambda x: faddeeva(0, x).real, errors + uniform(-26, -6, 10) + decades(1, 12, 10)),
    "gamma": (mp.gamma, gammas),
    "lgamma": (lambda x: mp.log(abs(mp.gamma(x))), gammas + decades(2, 300, 10)),
    "digamma": (mp.digamma, gammas + decades(2, 300, 10)),
    "faddeevaRe": (lambda x, y: faddeeva(x, y).real, plane),
    "faddeevaIm": (lambda x, y: faddeeva(x, y).imag, plane),
}


def rows(function, points):
    lists = [point if isinstance(point, tuple) else (point,) for point in points]
    return [[*arguments, float(function(*map(mp.mpf, arguments)))] for arguments in lists]


with open("tests/fixtures/vector-functions.json", "w") as file:
    json.dump({name: rows(*case) for name, case in CASES.items()}, file, separators=(",", ":"))
