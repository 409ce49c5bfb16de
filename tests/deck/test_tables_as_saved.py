"""Tables with units, totals, notes and cover sheets, and workbooks that are too large."""

import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

import psalm_tui as psalm
from psalm_tui.deck import Deck
from tests.deck.test_tables import deck_with, path_of, workbook
from tests.deck.test_units_on_values import RAM, numbers

CASES = Path(__file__).parents[1] / "data" / "cases" / "tables"
POINTS = [10, 20, 11, 21, 12, 22]
INCHES = [(25.4, 50.8), (76.2, 101.6)]


@pytest.mark.parametrize(
    ("name", "keyword", "expected", "note"),
    [
        ("kilonewtons", "VARYING FORCE", [0, 1500, 0, 180, 2500, 0, 360, 1500, 0], ""),
        ("micrometres", "TARGET PATH", [value / 1000 for value in POINTS], ""),
        ("unit-in-title", "TARGET PATH", [value * 25.4 for value in POINTS], ""),
        ("total-row", "TARGET PATH", POINTS, "line 5: the row 'Total' is left out"),
        ("angle-output", "TARGET ANGLE", [10, 20, 30], "'angle' is not read"),
        ("spaced-thousands", "SPEED", [1, 500], "not as 1500"),
        ("centimetres", "LENGTHS", [40, 120, 80, 100], ""),
        ("radians", "SPEED", [299.8479, 0], ""),
        ("blank-formulas", "TARGET PATH", POINTS, ""),
        ("note-beside", "TARGET PATH", POINTS, ""),
        ("cover-sheet", "TARGET PATH", POINTS, ""),
    ],
)
def test_cases(name, keyword, expected, note):
    deck = psalm.load(CASES / f"{name}.psalm")
    assert numbers(deck, keyword) == pytest.approx(expected)
    assert [note in each.cause for each in deck.warnings] == ([True] if note else [])


def test_a_column_of_times_is_not_the_input():
    (fault,) = Deck((CASES / "seconds.psalm").read_text(), folder=CASES).faults
    assert "'time (s)' is not the input" in fault.cause


@pytest.mark.parametrize(
    "top",
    [
        "x (in),y (in)",
        "X [inches],Y [inches]",
        "x_in,y_in",
        "x \uff08in\uff09,y\u3010in\u3011",
        "x-in,y.in",
        "xin,y <in>",
        "x,y\ninches",
        "xIn,yIn",
        "x/in,y/in",
        'x",y"',
        'x ("),y (")',
        "x in inches,y in inches",
        "x (in inches),y (in inches)",
        "x (in) measured,y (in from the pivot)",
        '"x (in, measured)",y (P) [in]',
        "x inch measured,y inch measured",
        "x,y\nin,in",
        "x,y\n[in],[in]",
        "(in),(in)",
        "Coupler point (in)\nx,y",
        "Coupler point (in)",
        "Coupler point,(in)",
        "Coupler point in inches, rev B\nx,y",
        "Path of the 40 mm crank [inch]\nx,y",
        "Units:,in\nx,y",
        "# units = in\nx,y",
        "# x (in), y (in)",
        "All dimensions in inches\nCrank length (mm),40\nx,y",
        "Sketch (mm)\nx (in),y (in)",
    ],
)
@pytest.mark.parametrize("mark", [",", ";", "\t"])
def test_ways_to_say_inches(tmp_path, top, mark):
    text = f"{top}\n1,2\n3,4\n".replace(",", mark)
    assert path_of(deck_with(tmp_path, text)) == INCHES


@pytest.mark.parametrize(
    "text",
    [
        "x (in) y (in)\n1 2\n3 4",
        "x in y in\n1 2\n3 4",
        "x y\n(in) (in)\n1 2\n3 4",
        "x y\nin in\n1 2\n3 4",
        "Coupler point (in)\n1 2\n3 4",
        '1" 2"\n3" 4"',
        "1 in 2 in\n3 inch 4 inch",
        'x (cm),y (cm)\n1",2"\n7.62,10.16',
        "x;y\n2,54 cm;5,08 cm\n3 in;4 in",
        "x,y\n1,2\n3,4\nAll dimensions in inches",
        "x,y,,Units: in\n1,2\n3,4",
        "name,x,y\nunits,in,in\na,1,2\nb,3,4",
        "Velocity (mm/s),,Position (in),\nu,v,x,y\n0,0,1,2\n0,0,3,4",
    ],
)
def test_more_ways(tmp_path, text):
    assert path_of(deck_with(tmp_path, text)) == INCHES


@pytest.mark.parametrize(
    "top",
    [
        "x (measured),y (measured)",
        "x_M,y_M",
        "M x,M y",
        "foot x,foot y",
        "x in machine axes,y in machine axes",
        "x (in machine axes),y (in machine axes)",
        "Path of M for the 2 in crank (rev 2)\nx,y",
        "Path of the foot (stroke 3 inches)\nx,y",
        "Speed (rpm),300\nx,y",
        "Gas meter\nx,y",
        "Quarter inch plate\nx,y",
        "s,h",
    ],
)
def test_words_that_are_not_the_unit(tmp_path, top):
    deck = deck_with(tmp_path, f"{top}\n1,2\n3,4", "TARGET PATH M")
    assert path_of(deck) == [(1, 2), (3, 4)]


@pytest.mark.parametrize(
    ("top", "size"),
    [
        ("angle (deg),torque (N mm)", 0.001),
        ("angle,torque_kNm", 1000),
        ("angle,torque (K N m)", 1000),
        ("angle,torque (kilo newton metres)", 1000),
        ("angle,Torque in lbf ft", 1.355818),
        ("angle,torque in lb", 0.1129848),
        ("angle,torque (in-lb) at the shaft", 0.1129848),
        ("angle,torque\n\xb0,N\xb7mm", 0.001),
        ("Torque (kN m) against angle (deg)\nangle,torque", 1000),
        ("angle torque\ndeg N mm", 0.001),
        ("angle torque N mm", 0.001),
    ],
)
def test_torques(tmp_path, top, size):
    rows = "0,1\n90,2" if "," in top else "0 1\n90 2"
    deck = deck_with(tmp_path, f"{top}\n{rows}", "VARYING TORQUE ROCKER")
    assert numbers(deck, "VARYING TORQUE") == pytest.approx([0, size, 90, 2 * size], rel=1e-6)


@pytest.mark.parametrize(
    "top", ["One revolution\nangle", "angle (first revolution)", "angle (rev B)", "Rig (mm)\nangle"]
)
def test_words_that_are_not_an_angle_s_unit(tmp_path, top):
    assert numbers(deck_with(tmp_path, f"{top}\n1\n2", "TARGET ANGLE ROCKER"), "TARGET ANGLE") == [1, 2]


def test_a_ram_s_input_column_is_a_length(tmp_path):
    deck = deck_with(tmp_path, "travel (in),torque\n0,1\n1,2", RAM + "VARYING TORQUE LID")
    assert numbers(deck, "VARYING TORQUE") == [0, 1, 25.4, 2]
    assert "'deg' is an angle" in str(deck_with(tmp_path, "deg,N m\n0,1", RAM + "VARYING TORQUE LID").faults)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("x (cubits),y (cubits)\n1,2", "line 1: 'cubits' is not a known unit"),
        ("x,y\ncubit,cubit\n1,2", "line 2: 'cubit' is not a known unit"),
        ("x_px,y_px\n1,2", "'px' is not a known unit"),
        ("x (0.1 mm),y (0.1 mm)\n1,2", "'0.1 mm' is not a known unit"),
        ("x (1/1000 in),y\n1,2", "'1/1000 in' is not a known unit"),
        ("x (mm/10),y\n1,2", "'mm/10' is not a known unit"),
        ("x (mm) x1000,y\n1,2", "x1000' is not a known unit"),
        ("x in cubits,y\n1,2", "'cubits' is not a known unit"),
        ("x (kg),y (kg)\n1,2", "'kg' is a mass"),
        ("x (mm/s),y (mm/s)\n1,2", "'mm/s' is a speed"),
        ("x,y\n1,2\n3 N,4", "line 3: the unit 'N' is a force"),
        ("x,y\n1 ell,2", "'ell' is not a known unit"),
        ("Path (kN)\nx,y\n1,2", "'kN' is a force"),
        ("Path (pixels)\nx,y\n1,2", "'pixels' is not a known unit"),
        ("Units: cubits\nx,y\n1,2", "'cubits' is not a known unit"),
        ("x (in),y (in)\nmm,mm\n1,2", "may be in 'in' or in 'mm'"),
        ("x (M),y (M)\n1,2", "may be a unit, or the name"),
    ],
)
def test_a_wrong_unit_is_refused_by_name(tmp_path, text, words):
    (fault,) = deck_with(tmp_path, text, "TARGET PATH M").faults
    assert words in fault.cause


@pytest.mark.parametrize(
    ("text", "notes"),
    [
        ("a,1,2\nb,3,4\nAverage:,2,3", ["'Average:'"]),
        ("x,y\n1,2\n3,4\nTotal,6", ["'Total'"]),
        ("x,y,name\n1,2,a\n3,4,b\n4,6,SUM", ["'SUM'"]),
        (",x,y\n,1,2\n,3,4\nMin,1,2\nMax,3,4\nMean,2,3", ["'Min'", "'Max'", "'Mean'"]),
        ("x,y\n1,2\n3,4\n4,6,<- total", ["'total'"]),
        ("x y\n1 2\n3 4\nTotal 4 6", ["'Total'"]),
        ("x,y\n1,2,,Total,10\n3,4,,Average,2.5", []),
        ("name,x,y\nmin,1,2\nmax,3,4", []),
        ("x,y\n1,2,check this\n3,4\n,,,and this", []),
        ("1,2,,check this one\n3,4,,", []),
        ("x,y,,scale,2\n1,2,,offset,5\n3,4,,,", []),
        ("Crank (in),4\nx,y\n1,2\n3,4", ["the table is read in mm"]),
        ("Path (cubits)\nx,y\n1,2\n3,4", ["'cubits' in the title"]),
    ],
)
def test_totals_and_notes_are_left_out(tmp_path, text, notes):
    deck = deck_with(tmp_path, text)
    assert path_of(deck) == [(1, 2), (3, 4)]
    assert all(note in warning.cause for note, warning in zip(notes, deck.warnings, strict=True))


def test_a_total_with_no_label_is_warned_of(tmp_path):
    (warning,) = deck_with(tmp_path, "10,20\n11,21\n12,22\n33,63").warnings
    assert "line 4: this row is the sum" in warning.cause
    assert not deck_with(tmp_path, "0,0\n1,2\n2,4\n3,6").warnings


def test_a_cover_sheet_with_numbers_and_units(tmp_path):
    cover = [["Rev", 3], ["Job", 1042], ["Units", "rad"]]
    table = [["angle"], [0.5], [1], ["=SUM(A2:A3)"]]
    deck = deck_with(tmp_path, workbook(tmp_path, cover, table), "TARGET ANGLE ROCKER")
    assert numbers(deck, "TARGET ANGLE") == pytest.approx([28.64789, 57.29578])
    assert "line 4: this row sums up its columns" in deck.warnings[-1].cause


def test_a_unit_in_a_cell_s_format(tmp_path):
    book = pytest.importorskip("openpyxl").Workbook()
    for address, value in zip(("A1", "B1", "A2", "B2"), (1, 2, 3, 4), strict=True):
        book.active[address] = value
        book.active[address].number_format = '0.00" in"'
    book.save(tmp_path / "t.csv")
    assert path_of(deck_with(tmp_path, None)) == INCHES


UNDER_A_CAP = """
import resource, sys
from pathlib import Path
resource.setrlimit(resource.RLIMIT_AS, (2 * 10**9, 2 * 10**9))
from psalm_tui.deck import Deck
print(*Deck("TARGET PATH FROM large.xlsx", folder=Path(sys.argv[1])).faults)
"""
ONE = b"<c><v>1</v></c>"


@pytest.mark.skipif(sys.platform != "linux", reason="the cap on memory is Linux's")
@pytest.mark.parametrize(
    ("start", "repeated", "count", "end"),
    [
        pytest.param(b"", b" " * 1000, 110_000, b"", id="unpacks to 110 MB"),
        pytest.param(b"<row>", b"<c/>", 20_000_000, b"</row>", id="one endless row"),
        pytest.param(b'<row><c r="XFD1"><v>1</v></c></row>', b"<row>" + ONE + b"</row>", 50_000, b"", id="sparse"),
    ],
)
def test_a_huge_workbook_is_refused_within_2_gb(tmp_path, start, repeated, count, end):
    workbook(tmp_path)
    with zipfile.ZipFile(tmp_path / "book") as small, zipfile.ZipFile(tmp_path / "large.xlsx", "w") as large:
        for name in small.namelist():
            part = small.read(name)
            if name.endswith("sheet1.xml"):
                rows = start + repeated * count + end
                part = part[: part.index(b"<sheetData")] + b"<sheetData>" + rows + b"</sheetData></worksheet>"
            large.writestr(name, part, zipfile.ZIP_DEFLATED, compresslevel=1)
    done = subprocess.run([sys.executable, "-c", UNDER_A_CAP, tmp_path], capture_output=True, text=True, check=True)
    assert "too large" in done.stdout
