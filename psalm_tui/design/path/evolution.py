"""Buskiewicz's evolutionary algorithm (his section 5.1), on several separate populations at once."""

from collections.abc import Callable

import numpy as np
from numpy.random import Generator

from psalm_tui.linkage.plane import Array

# His settings. The algorithm is his too, which is why it is not SciPy's differential evolution.
POPULATION = 100
CROSSED = 55
NEWCOMERS = 25
FROM_BEST = 0.75
MUTATION = 0.5
DISTURBANCE = 0.25
GENERATIONS = 1000

# The paper lets both coefficients fall a hundredfold as progress stalls, but does not say how fast.
_PATIENCE = 10
_COOLING = 0.75
_COLDEST = 0.01


def evolve(
    errors_of: Callable[[Array], Array],
    ranges: Array,
    random: Generator,
    populations: int,
    generations: int,
    go_on: Callable[[int, float], bool],
) -> tuple[Array, Array]:
    """Each population's best features and their error. `ranges` has two rows, between which features are drawn.

    `go_on` is told the generation and the least error, and may stop the work.
    """
    rows = np.arange(populations)[:, None]
    features = ranges.shape[1]

    def drawn(count: int) -> Array:
        return np.asarray(random.uniform(ranges[0], ranges[1], (populations, count, features)))

    def judged(individuals: Array) -> Array:
        return errors_of(individuals.reshape(-1, features)).reshape(populations, -1)

    members = drawn(POPULATION)
    errors = judged(members)
    heat = np.ones((populations, 1, 1))
    stalled = np.zeros(populations, int)
    others = np.tile(np.arange(1, POPULATION), (populations, 1))
    for generation in range(generations):
        order = np.argsort(errors, axis=1, kind="stable")
        members, errors = members[rows, order], errors[rows, order]
        if not go_on(generation, float(errors[:, 0].min())):
            break
        mates = random.permuted(others, axis=1)[:, :CROSSED]
        inherit, share, shake = random.random((3, populations, CROSSED, features))
        first, second = members[rows, random.integers(POPULATION, size=(2, populations, CROSSED))]
        children = np.where(inherit < FROM_BEST, members[:, :1], members[rows, mates])
        children = (children + share * MUTATION * heat * (first - second)) * (1 + DISTURBANCE * heat * (2 * shake - 1))
        newcomers = drawn(NEWCOMERS)
        before = errors[:, 0].copy()
        tried = judged(np.concatenate([children, newcomers], axis=1))
        is_fitter = tried[:, :CROSSED] < errors[rows, mates]
        members[rows, mates] = np.where(is_fitter[..., None], children, members[rows, mates])
        errors[rows, mates] = np.minimum(tried[:, :CROSSED], errors[rows, mates])
        worst = np.argsort(errors, axis=1, kind="stable")[:, -NEWCOMERS:]
        members[rows, worst], errors[rows, worst] = newcomers, tried[:, CROSSED:]
        stalled = np.where(errors.min(axis=1) < before, 0, stalled + 1)
        heat[stalled >= _PATIENCE] = np.maximum(heat[stalled >= _PATIENCE] * _COOLING, _COLDEST)
        stalled %= _PATIENCE
    best = errors.argmin(axis=1)
    return members[rows[:, 0], best], errors[rows[:, 0], best]
