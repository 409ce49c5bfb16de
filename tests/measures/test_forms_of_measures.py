"""Measures in the application's forms."""

import pytest

from psalm_tui.deck import KEYWORDS, Deck
from psalm_tui.deck.editing import values
from psalm_tui.deck.editing.grids import Place, grids_of
from psalm_tui.deck.editing.row_kinds import choice_help, row_kinds
from psalm_tui.measures.quantities import QUANTITIES
from psalm_tui.measures.table import MEASURES, STATISTICS
from tests.support import example, four_bar


def slot_of(deck, name, column):
    return Place(next(grid for grid in grids_of(deck) if grid.name == name), 0, column)


def test_only_the_measures_that_suit_the_linkage_are_offered():
    def offered(text):
        return [" ".join(kind.cells) for kind in row_kinds(KEYWORDS["MEASURES"], Deck(text))]

    rocking, sliding, loaded = offered(four_bar()), offered(example("slider-crank")), offered(example("forces"))
    assert rocking[:3] == ["SWING ROCKER", "TIME-RATIO ROCKER", "TRANSMISSION"]
    assert not [each for each in rocking if "STROKE" in each or "TORQUE" in each]
    assert any(each.startswith("STROKE") for each in sliding)
    assert "PEAK TORQUE" in loaded
    every = row_kinds(KEYWORDS["REQUIRE"])
    assert len({kind.help for kind in every}) == len(every) == len(MEASURES) + len(QUANTITIES)


@pytest.mark.parametrize(
    ("text", "name", "row"),
    [
        (four_bar(), "MAXIMISE", "TRANSMISSION"),
        (four_bar(more="MAXIMISE TRANSMISSION"), "MINIMISE", "SIZE"),
        (example("forces"), "MINIMISE", "PEAK TORQUE"),
        (four_bar(), "REQUIRE", "SWING ROCKER = ."),
    ],
)
def test_a_new_block_starts_with_a_likely_measure(text, name, row):
    document = values.with_keyword(Deck(text), KEYWORDS[name])
    assert document.cells(name) == [row.split()]
    assert not (document.named("MINIMISE") and document.named("MAXIMISE"))


@pytest.mark.parametrize(
    ("name", "row", "column", "word", "result"),
    [
        ("MEASURES", "SWING ROCKER", 2, "BETWEEN", "SWING ROCKER BETWEEN . ."),
        ("MINIMISE", "SIZE", 0, "RANGE", "RANGE . ."),
        ("MINIMISE", "RANGE . .", 1, "TORQUE", "RANGE TORQUE"),
        ("MINIMISE", "RANGE X C", 0, "PEAK", "PEAK X C"),
        ("MAXIMISE", "LEAST X C", 2, "CENTRE", "LEAST X CENTRE ."),
        ("MAXIMISE", "LEAST X CENTRE COUPLER BETWEEN 1 2", 2, "B", "LEAST X B BETWEEN 1 2"),
        ("REQUIRE", "SWING ROCKER = 60", 2, "BETWEEN", "SWING ROCKER BETWEEN . . = 60"),
        ("REQUIRE", "SWING ROCKER BETWEEN 1 2 = 60", 2, ">=", "SWING ROCKER >= 60"),
        ("REQUIRE", "SIZE<=60", 1, ">=", "SIZE >= 60"),
    ],
)
def test_choosing_a_word_reshapes_the_row(name, row, column, word, result):
    deck = Deck(four_bar(more=f"{name} {row}"))
    place = slot_of(deck, name, column)
    assert choice_help(deck, place)[word]
    assert values.with_entry(deck.document, place, word).cells(name) == [result.split()]


def test_every_word_can_be_chosen_and_between_can_be_cleared():
    deck = Deck(four_bar(more="MEASURES PEAK X C BETWEEN 10 20"))
    assert set(choice_help(deck, slot_of(deck, "MEASURES", 0))) == {*MEASURES, *STATISTICS}
    assert set(choice_help(deck, slot_of(deck, "MEASURES", 1))) == set(QUANTITIES)
    assert values.with_entry(deck.document, slot_of(deck, "MEASURES", 3), "").cells("MEASURES") == [["PEAK", "X", "C"]]
