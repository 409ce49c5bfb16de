"""A batch through the public `move`, against one design."""

import numpy as np
import pytest

import psalm_tui as psalm
from tests.bench.timing import best_seconds
from tests.support import example

DESIGNS = 1000
GREATEST_RATIO = 20


@pytest.mark.parametrize("positions", [37, 360])
@pytest.mark.parametrize("name", ["four-bar", "slider-crank", "shaper"])
def test_a_thousand_designs_cost_under_twenty_times_one(name, positions):
    deck = psalm.parse(example(name))
    inputs = np.linspace(0, 360, positions)
    cranks = deck.dimension("LENGTH A B") * np.linspace(0.7, 1.1, DESIGNS)

    def seconds(dimensions, series):
        return best_seconds(lambda: getattr(psalm.move(deck, inputs, dimensions).point("C"), series), repeats=3)

    one = seconds(None, "position")
    batch = seconds({"LENGTH A B": cranks}, "position")
    with_rates = seconds({"LENGTH A B": cranks}, "velocity")
    print(
        f"\n{name}, {positions} positions: one design {one * 1e3:.2f} ms; {DESIGNS} designs {batch / one:.1f} times "
        f"that, or {with_rates / one:.0f} times with rates"
    )
    assert batch < GREATEST_RATIO * one
