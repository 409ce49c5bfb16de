"""A batch of designs moves as each of them does alone."""

import numpy as np
import pytest

import psalm_tui as psalm
from tests.support import example, four_bar

TURN = np.arange(0, 721, 20.0)
COUPLER_POINT = "POINTS P COUPLER B 50 30\nSPEED 100 3"


def assert_as_one_by_one(deck, dimensions, inputs=None):
    batch = psalm.move(deck, inputs, dimensions=dimensions)
    for row, values in enumerate(zip(*dimensions.values(), strict=True)):
        alone = psalm.move(deck.with_dimensions(dict(zip(dimensions, values, strict=True))), inputs)
        np.testing.assert_array_equal(batch.closes[row], alone.closes, err_msg=str(values))
        pairs = [(batch.point(name), alone.point(name)) for name in deck.linkage.points]
        pairs += [(batch.angles[link], alone.angles[link]) for link in alone.angles]
        for together, single in pairs:
            for found, wanted in zip(together, single, strict=True):
                assert found.shape == batch.closes.shape
                assert np.isnan(found[row, ~alone.closes]).all()
                if wanted is single.position and not np.iscomplexobj(wanted) and alone.closes.any():
                    first = alone.closes.argmax()  # half a turn may be +180 or -180
                    wanted = wanted + 360 * np.round((found[row, first] - wanted[first]) / 360)
                np.testing.assert_allclose(found[row], wanted, rtol=1e-5, atol=1e-4, err_msg=str(values))
    return batch


@pytest.mark.parametrize(
    ("text", "dimensions"),
    [
        # Through a change point at 60, to designs that rock and that never close.
        (four_bar("40 120 80 100", more=COUPLER_POINT), {"LENGTH A B": [20, 59.9, 60, 60.1, 90, 400]}),
        (four_bar("40 100 40 100"), {"LENGTH A B": [40, 30, 50, 30, 41], "LENGTH C D": [40, 30, 50, 45, 40]}),
        (four_bar("30 100 40 100"), {"LENGTH C D": [30, 35, 30, 30], "ANGLE D A": [180, 180, 197, 197]}),
        (four_bar("40 90 90 100"), {"LENGTH D A": [40, 41, 100]}),
        (four_bar(more=COUPLER_POINT), {"X A": [0, 5], "ANGLE B P": [10, 200], "LENGTH B P": [5, 70]}),
        (example("slider-crank"), {"LENGTH A B": [10, 30, 500]}),
        (example("shaper"), {"LENGTH A B": [60, 100, 140], "LENGTH E F": [120, 30, 150]}),
        (example("six-bar-sketch"), {"LENGTH A B": [10, 25, 70]}),
        (example("stephenson-ii"), {"LENGTH A B": [17, 19, 30]}),
    ],
)
def test_designs_with_a_crank(text, dimensions):
    assert_as_one_by_one(psalm.parse(text), dimensions, TURN)


def test_designs_with_a_ram_keep_its_datum_even_if_they_cannot_be_drawn_there():
    batch = assert_as_one_by_one(psalm.parse(example("excavator")), {"LENGTH EYE LUG": [400, 450, 900, 30]})
    assert np.allclose(batch.slide("ROD").velocity[batch.closes], 150)


def test_each_design_is_timed_from_its_own_frame_line():
    batch = assert_as_one_by_one(psalm.parse(example("semicircle")), {"ANGLE D A": [180, 200]})
    assert batch.inputs[:, 0] == pytest.approx([30, 50])


def test_sliders_follow_the_closed_form():
    cranks = np.linspace(10, 50, 2000)[:, None]
    motion = psalm.move(psalm.slider_crank(30, 100, 8), TURN, {"LENGTH A B": cranks[:, 0], "length b c": 90})
    pin = cranks * np.exp(1j * np.radians(TURN))
    assert np.allclose(motion.point("C").position, pin.real + np.sqrt(90**2 - (8 - pin.imag) ** 2) + 8j)
    assert "2000 designs at 37 positions" in repr(motion)


def test_a_link_that_cannot_be_made_does_not_close():
    deck = psalm.parse(four_bar(more=COUPLER_POINT))
    motion = psalm.move(deck, dimensions={"LENGTH B C": 120, "LENGTH B P": 50, "LENGTH C P": [90, 500]})
    assert motion.closes.all(axis=1).tolist() == [True, False]
    assert np.isnan(motion.point("B").velocity[1]).all()
    with pytest.raises(psalm.DeckError, match="COUPLER make no triangle"):
        deck.with_dimensions({"LENGTH B C": 120, "LENGTH B P": 50, "LENGTH C P": 500})


def test_a_table_has_a_row_for_each_design_and_position():
    table = psalm.move(psalm.parse(four_bar()), [0, 90], {"LENGTH A B": [10, 20, 30]}).table()
    assert table["LENGTH A B"].tolist() == [10, 10, 20, 20, 30, 30]
    assert table["B.y"] == pytest.approx([0, 10, 0, 20, 0, 30])


def test_no_designs_give_empty_arrays():
    assert psalm.move(psalm.parse(four_bar()), TURN, {"LENGTH A B": []}).point("C").velocity.shape == (0, 37)


def test_a_redundant_link_has_its_rates():
    joints = {"A": 0, "B": 30j, "C": 100 + 30j, "D": 100, "E": 50 + 50j, "F": 50 + 20j, "P": 20 + 60j}
    links = {"FRAME": "ADF", "CRANK": "AB", "PLATE": "BCEP", "SECOND": "DC", "THIRD": "FE"}
    deck = psalm.sketch(joints, {link: list(points) for link, points in links.items()}, "CRANK")
    assert_as_one_by_one(deck, {"LENGTH B P": [10, 20, 30]}, TURN)
