"""TIE: dimensions that keep in proportion, under both methods."""

from pathlib import Path

import numpy as np
import pytest
from scipy.optimize import least_squares

import psalm_tui as psalm
from psalm_tui.steps import check

# It has a link that is itself called TIE.
STEERING = (Path(__file__).parents[1] / "data/cases/search/steering.psalm").read_text()


def tied(rows: str, text: str = STEERING) -> psalm.Deck:
    return psalm.parse(text.replace("SYNTHESISE", f"TIE\n{rows}\nSYNTHESISE"))


def least_steering_error() -> float:
    """From the cosine rule, for equal arms."""
    left = np.radians([-96.506, -92.152, -86.227, -79.174, -70.346, -60.346, -50.346, -40.346, -32.096])
    wanted = np.array([-38.25, -30.0, -20.0, -10.0, 0.0, 8.828, 15.881, 21.806, 26.16])

    def errors(unknowns):
        arm, rod, offset = unknowns
        reach = arm * np.exp(1j * (left + offset)) - 1200
        corner = np.arccos((arm**2 + abs(reach) ** 2 - rod**2) / (2 * arm * abs(reach)))
        miss = np.degrees(np.unwrap(np.angle(reach)) + corner) - wanted
        return miss - miss.mean()

    return 2 * least_squares(errors, [140, 1100, 0], bounds=([120, 900, -1], [200, 1200, 1]), x_scale="jac").cost


@pytest.mark.parametrize("method", ["AUTO", "SIMPLEX"])
def test_steering_arms_come_out_equal(method):
    result = psalm.synthesise(tied(f"LENGTH D C = LENGTH A B\nMETHOD {method}"))
    assert result.deck.dimension("LENGTH D C") == pytest.approx(result.deck.dimension("LENGTH A B"), abs=2e-5)
    assert result.variables["LENGTH D C"] == result.variables["LENGTH A B"]
    assert result.objective <= least_steering_error() * (1 + 1e-4)
    assert psalm.synthesise(result.deck).deck.text == result.deck.text


def test_a_followers_limits_bind_its_leader_along_a_chain():
    rows = "LENGTH C D = 1.25 LENGTH A B\nLENGTH A B = 0.125 LENGTH B C"
    deck = psalm.synthesise(tied(rows, STEERING.replace("D C 120 200", "D C 120 160"))).deck
    left, rod, right = (deck.dimension(f"LENGTH {ends}") for ends in ("A B", "B C", "D C"))
    assert (right / left, left / rod) == pytest.approx((1.25, 0.125), rel=1e-6)
    assert right <= 160 + 1e-4


def test_a_script_ties_by_a_block():
    deck = psalm.parse(STEERING).with_blocks(psalm.blocks.tie("LENGTH D C", "LENGTH A B", factor=1.1))
    assert deck.document.cells("TIE") == [["LENGTH", "D", "C", "=", "1.1", "LENGTH", "A", "B"]]


def test_a_tie_is_kept_even_if_neither_side_varies():
    text = STEERING.replace("  LENGTH A B 120 200\n  LENGTH D C 120 200\n", "")
    deck = psalm.synthesise(tied("LENGTH D C = 1.1 LENGTH A B", text)).deck
    assert deck.dimension("LENGTH D C") == pytest.approx(1.1 * np.hypot(50, 140), rel=1e-6)


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("LENGTH A B = 2 LENGTH B A", "already tied"),
        ("LENGTH D C = LENGTH A B\nLENGTH A B = LENGTH D C", "already tied"),
        ("LENGTH D C = ANGLE A D", "differ in their units"),
        ("LENGTH D C = -1 LENGTH A B", "cannot be -1 times"),
        ("LENGTH D C = 3 LENGTH A B", "leave no value"),
        ("LENGTH A C = LENGTH A B", "not two points of one link"),
        ("LENGTH D C = LENGTH A", "not a dimension"),
        ("LENGTH D C = LENGTH A Z", "not a point"),
    ],
)
def test_a_tie_that_cannot_be_kept_is_a_fault_on_its_line(rows, cause):
    deck = tied(rows)
    (fault,) = check(deck)
    assert cause in fault.cause
    assert deck.text.splitlines()[fault.line - 1] == rows.splitlines()[-1]
