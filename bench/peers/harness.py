"""What the peers share: the job from compare.ts, the search for the best batch, and the report.

A step draws fresh paths, takes the paper's loss and its gradient, and makes one Adam update, all in
float32. The job comes as JSON on standard input, and each form prints one line of JSON.
"""

import json
import statistics
import sys
import time
from dataclasses import dataclass
from typing import Callable

import numpy as np

LEARNING_RATE = 1e-3


class Job:
    """A basket call with no dividends, a softplus network, and the normals of a few paths."""

    def __init__(self) -> None:
        given = json.load(sys.stdin)
        self.rate = given["rate"]
        self.strike = given["strike"]
        self.terminal_weight = given["terminalWeight"]
        self.threads = given["threads"]
        self.timing = given["timing"]
        self.spots = np.float32(given["spots"])
        self.weights = np.float32(given["weights"])
        self.loadings = np.float32(given["loadings"])  # B, with BB' the covariance
        self.normals = np.float32(given["normals"])  # [path, step, factor]
        _, self.steps, self.assets = self.normals.shape
        self.dt = given["maturity"] / self.steps
        self.times = np.float32(np.arange(self.steps + 1) * self.dt)
        self.covariance = self.loadings @ self.loadings.T
        self.drift = self.rate - np.diag(self.covariance) / 2
        # For each layer, weights [unit, input] and biases [unit].
        self.layers = []
        flat = np.float32(given["parameters"])
        for inputs, units in zip(given["sizes"], given["sizes"][1:]):
            rows, flat = np.split(flat, [units * (inputs + 1)])
            rows = rows.reshape(units, inputs + 1)
            self.layers.append((rows[:, :-1].copy(), rows[:, -1].copy()))

    def loss(self, total, value, noise, generator, payoff):
        """L_SDE + L_BS + L_T summed over paths, in any framework's tensors, given its `total`.

        `value` and `generator` are [path, time]. `noise`, the sum of D_j u * Z_j, is [path, step].
        """
        euler = value[:, :-1] + generator[:, :-1] * self.dt + noise * self.dt**0.5
        sde = euler - value[:, 1:]
        pde = generator[:, 1:] - self.rate * value[:, 1:]
        terminal = value[:, -1] - payoff
        return total(sde * sde + pde * pde) + self.terminal_weight * total(terminal * terminal)


@dataclass
class Form:
    name: str
    batches: list[int]
    # The mean loss on the job's weights and normals, and its gradient in the shape of `Job.layers`.
    check: Callable[[], tuple]
    # Gives a function that makes one step of that many paths and returns when it is done.
    stepper: Callable[[int], Callable[[], None]]


def steps_a_second(step: Callable[[], None], seconds: float) -> float:
    count, start = 0, time.perf_counter()
    while count == 0 or time.perf_counter() - start < seconds:
        step()
        count += 1
    return count / (time.perf_counter() - start)


def report(job: Job, form: Form) -> None:
    loss, gradient = form.check()
    steps, speeds = {}, {}
    for batch in form.batches[: job.timing["mostBatches"]]:
        steps[batch] = form.stepper(batch)
        for _ in range(2):  # Tracing and compiling are not timed.
            steps[batch]()
        speeds[batch] = batch * steps_a_second(steps[batch], job.timing["searchSeconds"])
    best = max(speeds, key=speeds.get)
    rounds = [
        steps_a_second(steps[best], job.timing["roundSeconds"]) for _ in range(job.timing["rounds"])
    ]
    result = {
        "form": form.name,
        "loss": float(loss),
        "gradient": np.concatenate([np.column_stack(pair).ravel() for pair in gradient]).tolist(),
        "batch": best,
        "batches": list(speeds),
        "pointsPerSecond": statistics.median(rounds) * best * (job.steps + 1),
    }
    print(json.dumps(result, allow_nan=False), flush=True)
