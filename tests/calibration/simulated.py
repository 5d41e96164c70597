"""Simulated logs from a known curve, for the tests and for the two scripts beside this file. Numpy only."""

from statistics import NormalDist

import numpy as np

SLOPE, SCATTER, STRESS, MEDIAN = 8.0, 0.5, 1000.0, 60_000.0
# (seed, punches) of the logs that lifelines was given.
COMPARED = ((1, 80), (2, 200), (3, 1000))


def true_life(stress, reliability):
    return MEDIAN * (stress / STRESS) ** -SLOPE * np.exp(-NormalDist().inv_cdf(reliability) * SCATTER)


def simulate(seed, punches, stresses=(750, 1250)):
    """(stress, shots, broke) of every tip, then every shoulder. About three punches in four survive."""
    random = np.random.default_rng(seed)
    tip = random.uniform(*stresses, punches)
    stress = np.array([tip, tip * random.uniform(0.6, 1.05, punches)])
    lives = true_life(stress, 0.5) * np.exp(SCATTER * random.standard_normal(stress.shape))
    stopped = 16_000 * np.exp(0.7 * random.standard_normal(punches))
    shots = np.minimum(lives.min(axis=0), stopped)
    return stress.ravel(), np.tile(np.ceil(shots), 2), (lives == shots).ravel()
