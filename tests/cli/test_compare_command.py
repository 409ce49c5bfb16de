"""psalm compare."""

import json

import pytest

from tests.support import ROOT

DECK = ROOT / "decks/four-bar.psalm"
SHORTER = DECK.read_text().replace("40     120", "35     120")


def test_the_listing_has_figures_dimensions_and_curves(command, tmp_path):
    status, out, _ = command("compare", DECK, "-", "--ascii", "--out", "files", text=SHORTER)
    rows = [line.split() for line in out.splitlines()]
    assert status == 0
    assert ["SWING", "ROCKER", "deg", "73.78", "63.45", "-10.33"] in rows
    assert ["LENGTH", "A", "B", "40", "35", "-5"] in rows
    assert "* A: P   + B: P" in out
    assert (tmp_path / "files/compare-1-comparison-paths.svg").exists()


def test_json(command):
    status, out, _ = command("compare", "--json", "-", DECK, text=SHORTER)
    first = json.loads(out)["dimensions"][0]
    assert status == 0
    assert (first["name"], first["unit"], first["change"]) == ("LENGTH A B", "mm", pytest.approx(5))


def test_the_faults_of_both_decks_are_said(command):
    status, out, errors = command("compare", "missing.psalm", "-", text=SHORTER.replace("120", "abc"))
    assert (status, out) == (2, "")
    assert "missing.psalm" in errors
    assert "abc" in errors


@pytest.mark.parametrize("decks", [("-", "-"), (DECK, ROOT / "decks/fourlink-skew.psalm"), (DECK,)])
def test_what_cannot_be_compared_is_refused(command, decks):
    status, out, errors = command("compare", *decks)
    assert (status, out) == (2, "")
    assert errors


def test_out_never_replaces_an_input(command, tmp_path):
    path = tmp_path / "compare-1-comparison-figures.csv"
    path.write_text(SHORTER)
    assert command("compare", DECK, path, "--out", ".")[0] == 2
    assert path.read_text() == SHORTER
