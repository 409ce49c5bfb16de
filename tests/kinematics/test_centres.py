"""Instant centres, against Kennedy's theorem: the three centres of any three links lie in a line."""

import numpy as np
import pytest

import psalm_tui as psalm
from psalm_tui.formats.svg.mechanisms import animation_svg
from psalm_tui.linkage.plane import cross
from psalm_tui.shipped import examples

FOUR_BAR = "LOOPS A B C D\nLINKS CRANK COUPLER ROCKER FRAME\nLENGTHS {}\nCLOSURES -\nPOSITIONS {}\n"
SLIDER_CRANK = "LOOPS A B C D\nLINKS CRANK ROD PISTON FRAME\nLENGTHS 50 200 > 0\nANGLES . . . 270\nCLOSURES +\n"


def meeting(a, b, c, d):
    """Where the line through a and b meets that through c and d."""
    return a + (b - a) * cross(c - a, d - c) / cross(b - a, d - c)


def centre_of(result, link):
    return result.centres[link].x + 1j * result.centres[link].y


@pytest.mark.parametrize("speed", ["", "SPEED 0", "SPEED -3000 50", "SPEED 1e-6"])
def test_a_couplers_centre_is_where_crank_and_rocker_meet(speed):
    result = psalm.analyse(psalm.parse(FOUR_BAR.format("40 120 80 100", "5 TO 355 BY 10") + speed))
    a, b, c, d = (result.motion.point(name).position for name in "ABCD")
    assert centre_of(result, "COUPLER") == pytest.approx(meeting(a, b, d, c))
    assert centre_of(result, "ROCKER") == pytest.approx(d)


def test_each_design_of_a_batch_has_its_own():
    deck = psalm.parse(FOUR_BAR.format("40 120 80 100", "5 TO 355 BY 10"))
    motion = psalm.move(deck, dimensions={"LENGTH A B": [20, 30, 45]})
    a, b, c, d = (motion.point(name).position for name in "ABCD")
    assert motion.centre("COUPLER").position == pytest.approx(meeting(a, b, d, c))


def test_a_centre_at_infinity_is_a_direction():
    done = psalm.run(psalm.parse(SLIDER_CRANK + "POSITIONS 0 30 90\nINSTANT-CENTRES ROD\n"))
    centres = done.json()["steps"][0]["centres"]
    assert centres["ROD"]["direction"] == [None, None, 90]
    pin = 50 * np.cos(np.pi / 6) + np.sqrt(200**2 - 25**2)
    assert centres["ROD"]["x"] == [pytest.approx(250), pytest.approx(pin), None]
    assert centres["ROD"]["y"][1] == pytest.approx(pin * np.tan(np.pi / 6))
    # Even at its dead centre, where it stops.
    assert centres["PISTON"]["direction"] == [90, 90, 90]
    assert "AT INFINITY TOWARDS" in psalm.listing(done)


def test_a_parallelograms_coupler_never_turns():
    deck = psalm.parse(FOUR_BAR.format("40 100 40 100", "30 90 179.9 180 270 360") + "INSTANT-CENTRES COUPLER\n")
    done = psalm.run(deck)
    assert done.json()["steps"][0]["centres"]["COUPLER"]["direction"] == pytest.approx([30, 90, 179.9, 0, 90, 0])
    assert "instant centre of COUPLER, at infinity towards" in psalm.listing(done)


def test_a_suspensions_centre_is_drawn():
    listing = psalm.listing(psalm.run(psalm.load(examples()["suspension"])))
    assert "& instant centre of UPRIGHT, at -" in listing
    assert listing.count("&") == 2


def test_an_animation_survives_a_centre_that_runs_off():
    result = psalm.analyse(psalm.parse(SLIDER_CRANK + "INSTANT-CENTRES ROD\n"))
    picture = animation_svg(result.report.drawing)
    assert "instant centre" in picture
    assert "nan" not in picture


def test_the_frame_has_no_centre():
    (fault,) = psalm.check(psalm.parse(SLIDER_CRANK + "INSTANT-CENTRES FRAME\n"))
    assert (fault.line, fault.remedy) == (6, "Name a moving link")


def test_a_centre_serves_as_a_point_in_measures():
    result = psalm.run(psalm.load(examples()["suspension"])).steps[0]
    a, b, c, d, tyre = (result.motion.point(name).position for name in "ABCDT")
    assert result["measures"][0]["value"] == pytest.approx(np.abs(meeting(a, b, d, c) - tyre).min())
