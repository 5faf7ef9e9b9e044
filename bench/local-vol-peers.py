"""Local-vol paths by a plain Numba loop and by QuantLib, for bench/local-vol.ts.

Reads one JSON request from standard input. Prints, for each, the processor seconds of a path and
the mean of a put on the worst level at maturity, by which the three can be seen to agree.
"""

import json
import sys
import time

import numba
import numpy as np
import QuantLib as ql

request = json.load(sys.stdin)
times = np.array(request["times"])
assets = len(request["correlation"])


@numba.njit(fastmath=True, error_model="numpy")
def walk(random, paths, roots, lower, program, numbers, tables, levels):
    """Our scheme and our tables, one path after another."""
    assets, cells = lower.shape[0], (tables.shape[2] - 2) // 2
    y, total = np.zeros(assets), 0.0
    for _ in range(paths):
        y[:] = 0
        normals = random.standard_normal((len(roots), assets))
        date = 0
        for move in range(len(roots)):
            step, dated = program[move, 1], program[move, 2]
            for i in range(assets):
                noise = 0.0
                for j in range(i + 1):
                    noise += lower[i, j] * normals[move, j]
                cell = min(max(int((y[i] - tables[step, i, 0]) * tables[step, i, 1]), 0), cells - 1)
                y[i] = tables[step, i, 2 + 2 * cell] + tables[step, i, 3 + 2 * cell] * y[i]
                y[i] += numbers[move, i, 0] * roots[move] * noise
                if dated < 0:
                    continue
                cell = min(max(int((y[i] - tables[dated, i, 0]) * tables[dated, i, 1]), 0), cells - 1)
                x = tables[dated, i, 2 + 2 * cell] + tables[dated, i, 3 + 2 * cell] * y[i]
                levels[date, i] = numbers[move, i, 1] + numbers[move, i, 2] * np.exp(x)
            date += dated >= 0
        total += max(1 - levels[date - 1].min(), 0)
    return total / paths


def numba_paths():
    program = np.array(request["program"]).reshape(-1, 3)
    arguments = (
        np.sqrt(np.diff(times)),
        np.linalg.cholesky(request["correlation"]),
        program,
        np.array(request["numbers"]).reshape(-1, assets, 3),
        np.array(request["tables"]).reshape(-1, assets, 2 + 2 * request["cells"]),
        np.zeros(((program[:, 2] >= 0).sum(), assets)),
    )
    random = np.random.default_rng(1)
    return lambda paths: walk(random, paths, *arguments)


def quantlib_paths():
    """Euler steps on the same times, with our local vol as a table."""
    today, days = ql.Date(1, 1, 2025), ql.Actual365Fixed()
    ql.Settings.instance().evaluationDate = today

    def curve(rate):
        return ql.YieldTermStructureHandle(ql.FlatForward(today, rate, days))

    def process(asset):
        vols = ql.FixedLocalVolSurface(today, list(times[:-1]), request["levels"], ql.Matrix(asset["vols"]), days)
        vols.enableExtrapolation()
        unused = ql.BlackVolTermStructureHandle(ql.BlackConstantVol(today, ql.NullCalendar(), 0.2, days))
        spot = ql.QuoteHandle(ql.SimpleQuote(1))
        local = ql.LocalVolTermStructureHandle(vols)
        return ql.GeneralizedBlackScholesProcess(spot, curve(asset["yield"]), curve(request["rate"]), unused, local)

    joint = ql.StochasticProcessArray([process(it) for it in request["assets"]], request["correlation"])
    uniforms = ql.UniformRandomSequenceGenerator(assets * (len(times) - 1), ql.UniformRandomGenerator(1))
    source = ql.GaussianMultiPathGenerator(joint, list(times[1:]), ql.GaussianRandomSequenceGenerator(uniforms))

    def mean(paths):
        total = 0
        for _ in range(paths):
            path = source.next().value()
            total += max(1 - min(path[i].back() for i in range(assets)), 0)
        return total / paths

    return mean


def timed(name, mean, paths):
    """The quickest of several rounds, the first of which compiles."""
    rounds = []
    for _ in range(8):
        start = time.process_time()
        put = mean(paths)
        rounds.append((time.process_time() - start, put))
    seconds, puts = zip(*rounds)
    return {"name": name, "seconds": min(seconds) / paths, "put": sum(puts) / len(puts)}


peers = [
    timed(f"Numba {numba.__version__}", numba_paths(), 2**16),
    timed(f"QuantLib {ql.__version__}", quantlib_paths(), 2**12),
]
print(json.dumps(peers))
