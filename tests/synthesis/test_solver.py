"""The solver and the ranking, apart from any linkage."""

import numpy as np
import pytest

from psalm_tui.synthesis.ranking import Merits, Rules, ranked
from psalm_tui.synthesis.solver import Designs, Refinement, ResidualFunction, refine, refine_to_constraints

STARTS = Designs.of(np.random.default_rng(1).uniform(-2, 2, (8, 2)), np.zeros((8, 0)))


def test_every_start_reaches_the_end_of_a_bent_valley():
    def rosenbrock(designs):
        x, y = designs.values.T
        return np.stack([10 * (y - x**2), 1 - x], axis=1)

    how = Refinement(100, stiffness=1.0, one_is_enough=False)
    found = refine(ResidualFunction(2, rosenbrock), STARTS, how, lambda _: True)
    assert found.designs.values == pytest.approx(np.ones((8, 2)), abs=1e-8)


def test_the_nearest_point_of_a_disc_is_found_from_inside_it():
    problem = ResidualFunction(2, lambda d: d.values - [3, 4], lambda d: 1 - np.sum(d.values**2, axis=1, keepdims=True))
    how = Refinement(200, stiffness=1e3, tolerance=1e-12, one_is_enough=False)
    found = refine_to_constraints(problem, STARTS, how, lambda _: True).designs.values
    assert found == pytest.approx(np.tile([0.6, 0.8], (8, 1)), abs=1e-4)
    assert np.all(np.hypot(*found.T) <= 1)


@pytest.mark.parametrize(("error", "order"), [(0.015, ["driveable", "accurate"]), (0.03, ["accurate", "driveable"])])
def test_a_driveable_design_leads_unless_it_doubles_the_error(error, order):
    merits = {
        "accurate": Merits(0.01, 10.0, np.array([1.0, 2.0])),
        "mirror copy": Merits(0.01, 10.0, np.array([1.0, 2.0])),
        "driveable": Merits(error, 35.0, np.array([1.0, 2.0])),
    }
    ranking = ranked(list(merits), merits.__getitem__, Rules(), prefer_driveable=True)
    assert list(ranking.designs) == order
    assert ranking.trade == ("accurate", "driveable")
