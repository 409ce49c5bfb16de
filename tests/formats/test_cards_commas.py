"""Fields that end at a comma."""

import pytest

from psalm_tui.formats.cards.fortran import parsed_format
from psalm_tui.formats.cards.images import Card, Log
from psalm_tui.formats.cards.values import values_on
from tests.formats.cards import FOUR_BAR, deck_of, job_of


def read(form, text):
    log = Log("old")
    slots = parsed_format(form, blanks_are_zeros=True).slots(0)
    return [value.content for value in values_on(Card(1, text, text.ljust(72), text), slots, log, [])], log


@pytest.mark.parametrize(
    ("form", "text", "values"),
    [
        ("(4F10.0)", "40.0,120.0,80.0,100.0", [40, 120, 80, 100]),
        ("(4F10.0)", "40, 120, 80, 100", [40, 120, 80, 100]),
        ("(4F10.0)", "40.,,1.5E2,", [40, None, 150, None]),
        ("(3F10.0)", "      40.0120.0,      80.0", [40, 120, 80]),
        ("(4I5)", "1,-4,4,2", [1, -4, 4, 2]),
        ("(I5,2X,F10.0)", "1,  2.5", [1, 2.5]),
        ("(I5,T11,2F10.0)", "1,        2.5,3.5", [1, 2.5, 3.5]),
        ("(A5,2I5)", "A,B,C1,2", ["A,B,C", 1, 2]),
    ],
)
def test_a_comma_ends_a_numeric_field(form, text, values):
    found, log = read(form, text)
    assert found == values
    assert not log.faults


@pytest.mark.parametrize(
    ("form", "text", "values", "warning"),
    [
        ("(3I3)", "101,102", [101, None, 102], "ends a blank one"),
        ("(2F5.0)", "1.234567,", [1.234, 567], "'567' is the next"),
        ("(2F7.3)", "40,120,", [0.04, 0.12], "3 decimals are implied"),
        ("(2I5)", "12 ,3", [120, 3], "blanks count as zeros"),
        ("(2F10.0)", "40,5", [40, 5], "not one number"),
        ("(2F5.0)", "1.,2.,3.,4.", [1, 2], "outside every field"),
    ],
)
def test_fortran_s_surprises_are_pointed_out(form, text, values, warning):
    found, log = read(form, text)
    assert found == pytest.approx(values)
    assert not log.faults
    assert warning in log.found[0].cause


@pytest.mark.parametrize(
    ("form", "text", "cause"),
    [
        ("(2F10.0)", "      40,5     120,0", "not one number"),
        ("(2F10.0)", "     300,5", "not one number"),
        ("(2F10.0)", "   1,500.0      80.0", "not one number"),
        ("(I5,5X,2F10.0)", "1,90.0,35.0", "skips the columns of '90.0'"),
        ("(10X,2F10.0)", "      90.0,450.0", "skips the columns of '90.0'"),
    ],
)
def test_a_comma_that_would_lose_a_number_is_a_fault(form, text, cause):
    assert cause in read(form, text)[1].faults[0].cause


def test_a_deck_with_commas_is_the_deck_in_columns():
    typed = "TOPOLOGY\n1,-4,4,2\nLENGTHS\n40.0,120.0,80.0,100.0\nRANGE     0,90,30\n"
    assert deck_of(typed).text == deck_of(FOUR_BAR + "RANGE            0.0      90.0      30.0\n").text
    assert not job_of(typed).image_faults
