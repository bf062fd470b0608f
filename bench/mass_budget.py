"""The mass budget of examples/budgets/mass.toml in plain NumPy.

Prints the seconds that one evaluation takes, without start-up, then u and the shortest interval.
"""
import time

import numpy as np

TRIALS = 1_000_000


def evaluate() -> tuple[float, float, float, float]:
    rng = np.random.default_rng(1)
    mass = rng.normal(100_000, 0.050, TRIALS) + rng.normal(1.234, 0.020, TRIALS)
    air = rng.uniform(1.1, 1.3, TRIALS)
    weight = rng.uniform(7000, 9000, TRIALS)
    reference = rng.uniform(7950, 8050, TRIALS)
    y = mass * (1 + (air - 1.2) * (1 / weight - 1 / reference)) - 100_000
    y.sort()
    held = round(0.95 * TRIALS)
    start = np.argmin(y[held:] - y[:-held])
    return y.mean(), y.std(ddof=1), y[start], y[start + held]


if __name__ == "__main__":
    evaluate()
    began = time.process_time()
    _, u, lower, upper = evaluate()
    print(time.process_time() - began, u, lower, upper)
