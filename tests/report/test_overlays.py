import numpy as np
import pytest

import psalm_tui as psalm
from psalm_tui.deck import Deck
from psalm_tui.formats.svg import animation_svg
from psalm_tui.report import Plot, overlay_shapes
from psalm_tui.report.drawings import drawing_lines
from psalm_tui.steps.planar.drawing import loaded_drawing
from psalm_tui.steps.planar.previews import draft_drawing, leader_drawing
from tests.support import example, four_bar, result_of

TASK = "TARGET POSE\n 0 100 0\n 50 120 30\n 100 100 90\nGROUND INPUT -20 40 -10 30\nKEEP P . 130 . 150\n"
LOADED = """POINTS G COUPLER B 60 20
MASSES COUPLER 1 0 G
LOADS
  FORCE ROCKER C 0 -10
  TORQUE ROCKER -2
  SPRING A C 1 50
"""
FIT = "POINTS P COUPLER B 60 20\nTARGET PATH P\n 60 60\n 30 80\n 0 50\nPOSITIONS 0 90 180\nVARY ALL\nITERATIONS 20\n"


def picture(drawing):
    return "\n".join(drawing_lines(drawing, 78, 24))


def test_a_task_is_drawn_before_there_is_a_linkage():
    drawing = draft_drawing(Deck(TASK))
    text = picture(drawing)
    assert text.isascii()
    assert all(each in text for each in ("input pivot", "keep P", "+++ pose", "x target"))
    marks = [(mark.name, mark.at) for mark in overlay_shapes.marks(drawing, 0) if mark.role == "target"]
    assert marks == [("1", 100j), ("2", 50 + 120j), ("3", 100 + 100j)]
    bodies = [line.points for line in overlay_shapes.polylines(drawing, 0) if line.role == "pose"]
    assert [np.angle(body[1] - body[0], deg=True) for body in bodies] == pytest.approx([0, 30, 90])


@pytest.mark.parametrize("text", ["", "JOINTS A 0 0", "JOINTS A x\nMEMBERS L A Z\nSLIDES L M A 0", "KEEP P . . . ."])
def test_any_deck_has_a_draft(text):
    assert "mm" in picture(draft_drawing(Deck(text)))


def test_loads_springs_and_mass_centres_move_with_the_linkage():
    deck = Deck(four_bar(more=LOADED))
    drawing = loaded_drawing(deck, deck.mechanism.move(deck.inputs))
    assert all(each in picture(drawing) for each in ("% mass centre", "www spring", "--> load", "v"))
    spring, force, _ = (line.points for line in overlay_shapes.polylines(drawing, 7))
    at = drawing.motion.point("C").position[7]
    assert [spring[0], spring[-1], force[0]] == pytest.approx([0, at, at])
    assert np.angle(force[1] - force[0], deg=True) == pytest.approx(-90)
    assert all(f">{each}<" in animation_svg(drawing) for each in ("spring", "load", "mass centre"))


def test_guidance_plots_both_errors_against_the_input():
    result = result_of(example("guidance-corner"))
    plots = {item.title: item for item in result.report.items if isinstance(item, Plot)}
    for title in ("ERROR IN THE POSITION OF P", "ERROR IN THE ANGLE OF COUPLER"):
        np.testing.assert_array_equal(plots[title].series[0].x, result.deck.inputs)


@pytest.mark.parametrize(
    "text",
    [
        four_bar(more=f"{FIT}SYNTHESISE\n"),
        four_bar(more=f"{FIT}METHOD SIMPLEX\nSYNTHESISE\n"),
        "TARGET PATH\n 60 60\n 30 80\n 0 50\nEFFORT 0.1\nDESIGN PATH FOUR-BAR\n",
    ],
)
def test_progress_carries_the_linkage_whose_objective_it_reports(text):
    seen = []
    deck = Deck(text)
    psalm.run(deck, psalm.Control(seen.append, jobs=1))
    progress = next(each for each in seen if each.best is not None)
    drawing = leader_drawing(deck, progress)
    miss = abs(drawing.motion.point("P").position[0] - (60 + 60j))
    assert miss**2 <= progress.best + 1e-9
    assert "path of P" in picture(drawing)
