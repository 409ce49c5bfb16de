"""Numbers that carry a unit. The factors here are the handbook's, not worked out from the program's table."""

import math

import pytest

import psalm_tui as psalm
from psalm_tui.cli import main
from psalm_tui.deck import Deck
from psalm_tui.deck.editing import arrays, rams, slot_dimensions, values
from psalm_tui.deck.editing.grids import Place, grids_of
from psalm_tui.deck.units.spellings import factor
from psalm_tui.deck.writing import with_linkage
from tests.support import example

FOUR_BAR = "LOOPS A B C D\nLINKS CRANK COUPLER ROCKER FRAME\nLENGTHS 40 120 80 100\nCLOSURES -\n"
RAM = """JOINTS
  A 0 0
  B 300 300
  D 300 0
MEMBERS
  FRAME A D
  LID D B
  CYLINDER A
  ROD B
SLIDES ROD CYLINDER B 45
DRIVE ROD
"""
LOOP_RAM = "LOOPS A B C D\nLINKS CRANK ROD PISTON FRAME\nLENGTHS 50 200 > 0\nANGLES . . . 270\nCLOSURES +\n"


def numbers(deck, keyword):
    assert not deck.faults, deck.faults
    entry = deck.all(keyword)[0]
    found = [*entry.values, *(value for record in (entry.head, *entry.rows) for value in record.values())]
    flat = [each for value in found for each in (value if isinstance(value, list) else [value])]
    return [value for value in flat if isinstance(value, float)]


@pytest.mark.parametrize(
    ("wanted", "size", "spellings"),
    [
        ("mm", 25.4, ["in", "IN", "inches", '"', "\u2033", "''", "(in)", "in."]),
        ("mm", 0.001, ["\xb5m", "\u03bcm", "um", "microns"]),
        ("deg", 57.29578, ["rad", "Radians"]),
        ("N", 4.448222, ["lbf", "lb", "pounds-force"]),
        ("N m", 0.001, ["N mm", "Nmm", "N\xb7mm", "N-mm", "N.mm", "mNm", "NMM", "newton millimetres"]),
        ("N m", 1.355818, ["lbf ft", "ft-lb", "ft.lbs", "lbft", "foot pounds"]),
        ("N m", 0.00706155, ["oz-in"]),
        ("N m", 0.0980665, ["kgf cm"]),
        ("kg", 0.4535924, ["lb", "lbm"]),
        ("kg mm^2", 1e6, ["kg m^2", "kgm2", "kg\xb7m\xb2", "kg*m**2"]),
        ("kg mm^2", 292.6397, ["lb in^2"]),
        ("kg mm^2", 112984.8, ["lbf in s^2"]),
        ("rev/min", 9.549297, ["rad/s", "rad / sec", "radians per second", "rad s^-1"]),
        ("rev/min", 1, ["RPM", "r/min", "1/min", "min\u207b\xb9"]),
        ("rev/min", 60, ["Hz", "rev/s"]),
        ("N/mm", 0.1751268, ["lbf/in", "lb/in"]),
        ("MPa", 1, ["N/mm2", "MPA"]),
        ("kg/m^3", 1000, ["g/cm\xb3", "g/cc"]),
    ],
)
def test_usual_spellings(wanted, size, spellings):
    assert [factor(each, wanted) for each in spellings] == pytest.approx([size] * len(spellings), rel=1e-6)


@pytest.mark.parametrize(
    ("linkage", "line", "expected"),
    [
        ("", 'LENGTHS 4cm 0.12 m 2*1.5" 2*2 in', [40, 120, 38.1, 38.1, 50.8, 50.8]),
        ("", "PIVOT 2*4 cm", [40, 40]),
        ("", "PIVOT . 4 cm", [0, 40]),
        ("UNITS in\n", "PIVOT 25.4mm, 1 ft", [1, 12]),
        (FOUR_BAR, "POSITIONS 0 TO 0.5 rev BY 90\xb0 1 rad", [0, 90, 180, math.degrees(1)]),
        (FOUR_BAR, "POSITIONS 0 TO 60 BY 30 deg", [0, 30, 60]),
        (FOUR_BAR, "SPEED 31.4 rad/s 60 rpm/s", [299.8479, math.tau]),
        (FOUR_BAR, "MASSES CRANK 500 g 0.01 kg m^2 A", [0.5, 1e4]),
        (FOUR_BAR, "LOADS\n FORCE COUPLER B 2kN 0\n TORQUE ROCKER 500N mm", [2000, 0, 0.5]),
        (FOUR_BAR, "LOADS SPRING A C 2 kN/m 5 cm", [2, 50]),
        (FOUR_BAR, "VARY\n LENGTH A B 3cm 5 cm\n ANGLE D A 0.25rev .", [30, 50, 90]),
        (FOUR_BAR, "TOLERANCES\n LENGTH A B 50 \xb5m\n ANGLE D A 30 arcmin", [0.05, 0.5]),
        (FOUR_BAR, "SENSITIVITY C 0.01 in", [0.254]),
        (FOUR_BAR, "SENSITIVITY ROCKER 0.01rev", [3.6]),
        (FOUR_BAR, "SENSITIVITY 0.01 rev", [3.6]),
        (FOUR_BAR + "POINTS P COUPLER B 90 35\n", "SENSITIVITY 1cm", [10]),
        (FOUR_BAR + "TARGET PATH C 1 2\n", "SENSITIVITY 1cm", [10]),
        (FOUR_BAR, "BEAM COUPLER ROUND 1 cm 207 GPa 7.85 g/cm3", [10, 207000, 7850]),
        (FOUR_BAR, "FLUCTUATION 2%", [0.02]),
        (FOUR_BAR, "TARGET POSE C COUPLER\n 1 in 2 in 0.5 rev", [25.4, 50.8, 180]),
        ("", "DESIGN ZERO-MEAN 1in 2in 3in .", [25.4, 50.8, 76.2]),
        (RAM, "POSITIONS 0 TO 2in BY 1in", [0, 25.4, 50.8]),
        (RAM, "TRAVEL -1cm 2 cm", [-10, 20]),
        (RAM, "SPEED 0.1 m/s 1 m/s^2", [100, 1000]),
        (RAM, "VARYING TORQUE LID\n 0 1\n 1 cm 1 kN m", [0, 1, 10, 1000]),
        (LOOP_RAM + "DRIVE PISTON\n", "POSITIONS 20cm", [200]),
        (LOOP_RAM + "DRIVE CRANK\n", "POSITIONS 0.5rev", [180]),
    ],
)
def test_a_unit_is_converted_wherever_its_block_stands(linkage, line, expected):
    keyword = Deck(line).entries[0].name
    for text in (linkage + line, f"{line}\n{linkage}"):
        deck = Deck(text)
        deck.diagnostics[:] = [each for each in deck.diagnostics if linkage.count("\n") > 1 or each.cell is not None]
        assert numbers(deck, keyword) == pytest.approx(expected, rel=1e-6)
        assert not deck.warnings


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (FOUR_BAR + "PIVOT 4kg 0", "'kg' is a mass, but the x must be a length"),
        (FOUR_BAR + "PIVOT 4furlong 0", "'furlong' is not a known unit"),
        (FOUR_BAR + "SPEED 4 knots", "'knots' is not a number"),
        (FOUR_BAR + "MASSES CRANK 1 10 whatsits A", "'whatsits' is not a known unit"),
        (FOUR_BAR + "POSITIONS 10 mm", "'mm' is a length"),
        (FOUR_BAR + "POSITIONS 0 TO 3 BY 0.5 rad", "'0.5 rad' has a unit, but '3' has none"),
        (FOUR_BAR + "VARY LENGTH A B 1deg 2", "'deg' is an angle"),
        (FOUR_BAR + "SENSITIVITY ROCKER 1mm", "'mm' is a length"),
        (FOUR_BAR + "SEED 3mm", "takes no unit, but has 'mm'"),
        (FOUR_BAR + "TRANSMISSION 2 rad", "cannot be 114.592"),
        (FOUR_BAR + "LOADS FORCE COUPLER B 2 kg 0", "'kg' is a mass"),
        (LOOP_RAM + "SENSITIVITY 1mm", "Name the output"),
        (RAM + "POSITIONS 10deg", "'deg' is an angle, but the input must be a length"),
        (RAM + "SPEED 10 rpm", "'rpm' is a speed of rotation"),
    ],
)
def test_a_wrong_unit_is_refused_by_name(text, words):
    assert words in " ".join(map(str, Deck(text).faults))


@pytest.mark.parametrize("name", ["M", "N", "IN", "MM", "DEG", "RAD", "2M"])
def test_a_name_after_a_number_stays_a_name(name):
    deck = Deck(FOUR_BAR + f"POINTS {name} CRANK A 10 0\nMASSES\n CRANK 1 10 {name}\n CRANK 1 2 kg cm^2 {name}")
    assert [(mass.inertia, mass.point) for mass in deck.linkage.masses] == [(10, name), (200, name)]
    deck = Deck(RAM.replace(" A", f" {name}").replace("B 45", f"B 45 {name}") + f"SENSITIVITY {name}")
    assert not deck.faults
    assert (deck.rows("SLIDES")[0]["direction"], deck.rows("SLIDES")[0]["origin"]) == (45, name)
    assert deck.record("SENSITIVITY")["output"] == name


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("SPEED 1 500", "the speed 1 rev/min and the acceleration 500 rad/s^2, not as 1500"),
        ("SPEEDS 500 1 000", "two values, not as 1000"),
        ("PIVOT 1 2 in", "that number's alone: those before it are in mm"),
        ("TARGET ANGLE ROCKER 1 2 3 rad", "those before it are in deg"),
        ("POSITIONS 0 TO 0.5rev BY 30", "'30' has none"),
    ],
)
def test_a_row_that_reads_in_two_ways_is_warned_of(line, words):
    (warning,) = Deck(FOUR_BAR + line).warnings
    assert words in warning.cause


@pytest.mark.parametrize("line", ["SPEED 300 100", "SPEED 1.0 500", "POSITIONS 0 90 180 270", "PIVOT 1 500"])
def test_plain_rows_are_not(line):
    assert not Deck(FOUR_BAR + line).warnings


WITH_UNITS = FOUR_BAR.replace("40 120 80", "4 cm 0.12m 8 cm") + "MASSES CRANK 500 g 1 kg cm^2 A\nSPEED 5 rev/s\n"


def place(deck, keyword, column, row=0):
    return Place(next(grid for grid in grids_of(deck) if grid.name == keyword), row, column)


@pytest.mark.parametrize(("typed", "length"), [("5 M FRAME", 5), ("5 cm M", 50), ("5 cm M FRAME", 50)])
def test_a_unit_before_several_names(typed, length):
    (spring,) = Deck(FOUR_BAR.replace("COUPLER", "M") + f"LOADS SPRING C D 1 {typed}").rows("LOADS")
    assert (spring["free-length"], spring["p-link"]) == (length, "M")


def test_a_form_shows_a_number_and_its_unit_in_one_slot():
    deck = Deck(WITH_UNITS)
    assert [slot.text for slot in place(deck, "LENGTHS", 0).grid.rows[0]] == ["4 cm", "0.12m", "8 cm", "100"]
    assert [slot.text for slot in place(deck, "MASSES", 0).grid.rows[0]] == ["CRANK", "500 g", "1 kg cm^2", "A"]


@pytest.mark.parametrize(
    ("keyword", "column", "typed", "expected"),
    [
        ("LENGTHS", 1, "5 in", [40, 127, 80, 100]),
        ("LENGTHS", 1, "5 in 9 cm", [40, 127, 90, 100]),
        ("MASSES", 2, "2 kg m^2", [0.5, 2e6]),
        ("MASSES", 1, "2 lb", [0.90718474, 100]),
    ],
)
def test_a_unit_typed_into_a_form(keyword, column, typed, expected):
    deck = Deck(WITH_UNITS)
    assert (
        numbers(deck.edited(values.with_entry(deck.document, place(deck, keyword, column), typed)), keyword) == expected
    )


def test_edits_keep_the_unit():
    deck = Deck(WITH_UNITS)
    nudged = deck.edited(slot_dimensions.nudged(deck, place(deck, "LENGTHS", 0), 1))
    assert ("4.1cm" in nudged.text, numbers(nudged, "LENGTHS")) == (True, [41, 120, 80, 100])
    assert numbers(deck.edited(arrays.with_arc_added(deck, 0, 2)), "LENGTHS") == [40, 120, 40, 40, 100]
    crank = slot_dimensions.dimension_at(deck, place(deck, "LENGTHS", 0))
    assert numbers(deck.edited(slot_dimensions.with_variable(deck.document, crank, "9 mm 2 in")), "VARY") == [9, 50.8]


def test_a_ram_that_is_turned_drops_its_old_direction_s_unit():
    deck = Deck(RAM.replace("B 45", "B 0.125 rev"))
    moved = values.with_entry(deck.document, place(deck, "JOINTS", 2, row=1), "40 cm")
    assert numbers(deck.edited(rams.kept_in_line(deck, moved)), "SLIDES") == pytest.approx([53.130102])


@pytest.mark.parametrize("form", ["loops", "sketch"])
def test_a_rewritten_deck_has_the_same_linkage(form):
    deck = Deck(WITH_UNITS)
    again = Deck(with_linkage(Deck(with_linkage(deck, deck.linkage, form).text), deck.linkage, "loops").text)
    assert numbers(again, "LENGTHS") == pytest.approx([40, 120, 80, 100])
    assert (numbers(again, "MASSES"), numbers(again, "SPEED")) == ([0.5, 100], [300, 0])


def test_cards_get_the_converted_values(tmp_path):
    (tmp_path / "deck").write_text(WITH_UNITS)
    assert main(["convert", str(tmp_path / "deck"), "--to", "cards", "-o", str(tmp_path / "cards")]) == 0
    deck = psalm.load(tmp_path / "cards")
    assert (numbers(deck, "LENGTHS"), numbers(deck, "SPEED")[0]) == ([40, 120, 80, 100], 300)


@pytest.mark.parametrize("name", ["shaper", "excavator", "loop-18"])
def test_the_input_s_unit_is_known_before_the_linkage_is_built(name):
    deck = Deck(example(name))
    assert deck.unit_context.is_ram == deck.linkage.drive.is_ram


@pytest.mark.parametrize("nameless", ["JOINTS . 0 0", "POINTS . CRANK A 1 0", "MEMBERS . A B"])
def test_a_row_with_no_name_is_a_fault_when_names_are_told_from_units(nameless):
    deck = Deck(f"{nameless}\nPIVOT 1 2 cubits\n")
    assert any("has no default" in fault.cause for fault in deck.faults)
