"""Targets from files."""

import sys

import pytest

import psalm_tui as psalm
from psalm_tui.deck import Deck
from psalm_tui.deck.tables import table_rows

PATH = [(0.5, 1.125), (-1234.5, 2.0)]


def deck_with(folder, content, opening="TARGET PATH P"):
    if content is not None:
        (folder / "t.csv").write_bytes(content.encode() if isinstance(content, str) else content)
    return Deck(f"{opening} FROM t.csv", "deck", folder)


def path_of(deck):
    assert not deck.faults, deck.faults
    return [(row["x"], row["y"]) for row in deck.rows("TARGET PATH")]


@pytest.mark.parametrize(
    "content",
    [
        "0.5,1.125\n-1234.5,2",
        "0.5, 1.125,\r\n-1234.5, 2,\r\n",
        "0.5\t1.125\n-1234.5\t2\n",
        "   0.5    1.125\t\n-1234.5  2\t\n",
        "0,5;1,125\n-1234,5;2\n",
        "0,5 1,125\n-1234,5 2\n",
        "0,5\t1,125\n-1.234,5\t2\n",
        "0,5;1,125\n\u22121\xa0234,5;2\n",
        '"0,5","1,125"\n"-1234,5","2"\n',
        '0.5,1.125\n"-1,234.5",2\n',
        '"y","x"\n"1.125","0.5"\n"2","-1234.5"\n',
        "Y (mm) X (mm)\n1.125 0.5\n2 -1234.5\n",
        "sep=;\nPath of P, 2024;\n;\npos_y;posX\nmm;mm\n1,125;0,5\n;\n# checked\n2;-1234,5\n",
        "Table of x and y\n0.5 1.125  # start\n-1234.5 2\n",
        "# y x\n1.125 0.5\n2 -1234.5\n",
        "across,up\n0.5 mm,1.125 mm\n-1234.5 mm,2 mm\n",
        "P1,0.5,1.125\nP2,-1234.5,2\n",
        "name,y,x,note\nfirst,1.125,0.5,near the stop\nlast,2,-1234.5,\n",
        "| x | y |\n|---|---|\n| 0.5 | 1.125 |\n| -1234.5 | 2 |\n",
        "x\ty\r0.5\t1.125\r-1234.5\t2".encode("utf-16"),
    ],
)
def test_forms_of_one_table(tmp_path, content):
    deck = deck_with(tmp_path, content)
    assert path_of(deck) == PATH
    assert not deck.warnings


@pytest.mark.parametrize(
    "content",
    [
        "10.5\n20\n30",
        "10,5\n20\n30",
        "10.5, 20, 30",
        "Angle\n10,5\n20,0\n30,0",
        "10.5\xb0\n20\xb0\n30\xb0",
        "input angle,output angle\n0,10.5\n1,20\n2,30",
        "crank,rocker\n0,10.5\n1,20\n2,30",
        "COUPLER angle (deg),ROCKER angle (deg)\n0,10.5\n1,20\n2,30",
        "angle,note\n10.5,open\n20,half\n30,shut",
    ],
)
def test_forms_of_one_list(tmp_path, content):
    deck = deck_with(tmp_path, content, "TARGET ANGLE ROCKER")
    assert (deck.faults, deck.values("TARGET ANGLE")) == ([], [10.5, 20, 30])


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("1,0.5,1.1\n2,0.4,1.2", "line 1: there are 3 columns"),
        ("0,5,1,1\n0,4,1,2", "decimal commas"),
        ("x,y\n0,5,1,1", "line 2: this row has more cells"),
        ("1,234\t5,678\n2,345\t6,789", "'1,234' may be 1.234 or 1234"),
        ("0,5;1.5\n1;2", "decimal comma, but '1.5'"),
        ("x,x,y\n1,2,3", "could be the column"),
        ("y,z\n1,2", "out of its usual place"),
        ("x (deg),y (deg)\n1,2", "'deg' is an angle, but the x must be a length"),
        ("x,y\n1,2\n3", "line 3: this row has no y"),
        ("O.5,1\n2,3", "Did you mean 0.5?"),
        ("x,y\nabout 1,2\n3,4", "'about 1' is not a number"),
        ("#DIV/0!,1\n2,3", "'#DIV/0!' is not a number"),
        ("NaN,1\n2,3", "'NaN' is not a number"),
        ("x,y\n", "no rows of numbers"),
        (b"PK\x03\x04 broken", "cannot be read as an .xlsx"),
        (None, "cannot be read"),
    ],
)
def test_what_could_be_misread_is_refused(tmp_path, content, words):
    (fault,) = deck_with(tmp_path, content).faults
    assert words in str(fault)
    assert "t.csv" in str(fault)


def test_a_pair_for_a_list_needs_a_header(tmp_path):
    assert "decimal comma, or two numbers" in deck_with(tmp_path, "0,30\n10,45", "TARGET ANGLE").faults[0].cause


def test_the_deck_s_units_count_wherever_they_are_given(tmp_path):
    (tmp_path / "t.csv").write_text("x [in],y [in]\n1,2")
    assert path_of(Deck("TARGET PATH FROM t.csv\nUNITS in", folder=tmp_path)) == [(1, 2)]


@pytest.mark.parametrize(
    ("content", "path", "words"),
    [
        ("x,y,weight\n1,2,3", [(1, 2)], "'weight' is not read"),
        ("x,y\n1,\n3,4", [(1, None), (3, 4)], "line 2: an empty cell"),
        ("about 1,2\n3,4", [(3, 4)], "taken for a title"),
    ],
)
def test_what_is_passed_over_is_warned_of(tmp_path, content, path, words):
    deck = deck_with(tmp_path, content)
    assert path_of(deck) == path
    assert words in deck.warnings[0].cause


def test_pasted_cells():
    rows = table_rows("y\tx\r\n2,5\t1\r\n", ["x", "y"], "pasted")
    assert [(row.cells, row.line) for row in rows] == [(("1", "2.5"), 2)]


def test_a_deck_saved_elsewhere_still_finds_its_table(tmp_path):
    (tmp_path / "my path.csv").write_text("1,2")
    (tmp_path / "out").mkdir()
    psalm.save(Deck("TARGET PATH\nfrom my path.csv # why", folder=tmp_path), tmp_path / "out" / "deck")
    deck = psalm.load(tmp_path / "out" / "deck")
    assert path_of(deck) == [(1, 2)]
    assert deck.text.endswith("# why\n")


def workbook(folder, *sheets):
    book = pytest.importorskip("openpyxl").Workbook()
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(folder / "book")
    return (folder / "book").read_bytes()


def test_a_workbook(tmp_path):
    rows = [["The path"], [], [None, "Y", "X"], [None, 1.125, 0.5], [None, 2, "-1234.5"]]
    deck = deck_with(tmp_path, workbook(tmp_path, rows, [[7, 8]]))
    assert path_of(deck) == PATH
    assert "'Sheet1' is read, not 'Sheet2'" in deck.warnings[0].cause


def test_a_formula_without_a_value_is_not_an_empty_cell(tmp_path):
    assert "'=A1*2' is not a number" in deck_with(tmp_path, workbook(tmp_path, [[1, "=A1*2"], [2, 3]])).faults[0].cause


def test_without_openpyxl_the_install_command_is_given(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    assert "pip install openpyxl" in deck_with(tmp_path, b"PK\x03\x04").faults[0].remedy


def test_a_column_of_inputs_is_not_taken_for_the_target(tmp_path):
    (fault,) = deck_with(tmp_path, "input\n0\n30\n", "TARGET ANGLE ROCKER").faults
    assert "the column 'input' is not the angle" in fault.cause


def test_a_spreadsheets_error_is_not_a_comment(tmp_path):
    (fault,) = deck_with(tmp_path, "x\ty\n1\t#DIV/0!\n3\t4\n").faults
    assert "'#DIV/0!' is not a number" in fault.cause
