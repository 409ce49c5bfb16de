"""The rules of a deck's text, and its faults."""

import pytest

import psalm_tui as psalm
from psalm_tui.deck import Deck, limits
from tests.support import example, faults_of, four_bar


def meaning(text):
    deck = psalm.parse(text)
    assert not deck.faults, deck.faults
    return deck.linkage, deck.values("POSITIONS"), [step.name for step in deck.steps]


@pytest.mark.parametrize(
    "text",
    [
        "LOOPS\n  A B C D\nLINKS\n  CRANK COUPLER ROCKER FRAME\nLENGTHS\n  40 120 80 100\nCLOSURES\n  -\n",
        "LOOPS\nA B C D\nLINKS\nCRANK COUPLER ROCKER FRAME\nLENGTHS\n40 120 80 100\nCLOSURES\n-",
        "".join(f"      {line}\n" for line in four_bar().splitlines()),
        "".join(f"\t{line}\n" for line in four_bar().replace(" ", "\t").splitlines()),
        four_bar().lower(),
        "# before\n\n" + four_bar().replace("\n", " ! after\n\n   # between\n"),
        "\n".join(reversed(four_bar().splitlines())),
        four_bar("4e1 1.2D2 +80. 100.0"),
        four_bar("40, 120, 80, 100"),
        four_bar(more="ANGLES 4*.\nPIVOT 0 0\nPOSITIONS 0 TO 360 BY 10\nanalyze"),
        "PSALM 1\n" + four_bar(closure="\u2212"),
    ],
)
def test_spellings_of_one_deck(text):
    assert meaning(text) == meaning(four_bar())


@pytest.mark.parametrize(
    ("typed", "values"),
    [
        ("1 2\n  3\n4", [1, 2, 3, 4]),
        ("3*0 2*-5", [0, 0, 0, -5, -5]),
        ("0 to 30 by 10 45", [0, 10, 20, 30, 45]),
        ("30 TO 0 BY -15", [30, 15, 0]),
        ("0 TO 0.3 BY 0.1", [0, 0.1, 0.2, 0.3]),
        ("5 TO 5 BY 1", [5]),
    ],
)
def test_lists(typed, values):
    assert meaning(four_bar(more=f"POSITIONS {typed}"))[1] == values


def test_a_range_that_misses_its_end_says_so():
    deck = psalm.parse(four_bar(more="POSITIONS 0 TO 25 BY 10"))
    assert deck.values("POSITIONS") == [0, 10, 20]
    assert "stops at 20" in deck.warnings[0].cause


def test_an_indented_keyword_is_a_value():
    text = "LOOPS\n  PIVOT B C D\nLINKS\n  DRIVE SPEED ROCKER FRAME\nLENGTHS 40 120 80 100\nCLOSURES -"
    assert meaning(text)[0].moving_links == ("DRIVE", "SPEED", "ROCKER")


def test_unindented_rows_of_a_sketch():
    text = example("six-bar-sketch")
    assert meaning("\n".join(line.strip() for line in text.splitlines())) == meaning(text)


def test_steps_keep_their_order_and_either_spelling():
    assert meaning(four_bar(more="SYNTHESIZE\nAnalyze\nSYNTHESISE"))[2] == ["SYNTHESISE", "ANALYSE", "SYNTHESISE"]


@pytest.mark.parametrize(
    ("typed", "title"),
    [
        ("A  press, 3*2 TO 5   # why", "A  press, 3*2 TO 5"),
        ('"Press #3, the ""big"" one!"  # why', 'Press #3, the "big" one!'),
        ('"Old faithful"', '"Old faithful"'),
        ("\n  On the next line", "On the next line"),
    ],
)
def test_titles(typed, title):
    assert psalm.parse(four_bar(more=f"TITLE {typed}")).title == title


def test_a_keyword_swallowed_by_the_title_is_warned_of():
    assert "'UNITS' is part of the text" in psalm.parse(four_bar(more="TITLE Press\n UNITS in")).warnings[0].cause


def test_a_later_format_is_refused_by_name_and_alone():
    (fault,) = faults_of("PSALM 2\nGEARS 20 40\n" + four_bar())
    assert "PSALM 2" in fault.cause


def test_three_faults_are_all_reported_with_their_likely_cures():
    text = four_bar("40 12O 80 100", more="POINTS P COUPLR B 90 35\nPOSITONS 0 TO 90 BY 10")
    found = [(fault.line, fault.cause, fault.remedy) for fault in faults_of(text)]
    assert found == [
        (3, "LENGTHS: '12O' is not a number", "Did you mean 120?"),
        (5, "POINTS: 'COUPLR' is not a link of this linkage", "Did you mean COUPLER?"),
        (6, "'POSITONS' is not a keyword", "Did you mean POSITIONS?"),
    ]


@pytest.mark.parametrize(
    ("more", "words"),
    [
        ("POSITIONS 0 nan", "'nan' is not a number"),
        ("SPEED inf", "'inf' is not a number"),
        ("SPEED 1e999", "the limit"),
        ("SPEED 12,5", "Write 12.5"),
        ("SPEED 12.5-", "Did you mean -12.5?"),
        ("SPEED 300rpn", "'rpn' is not a known unit"),
        ("SPEED 1 2 3", "one value too many"),
        ("SPEED", "missing"),
        ("POSITIONS 0 TO 10 BY 0", "step of zero"),
        ("POSITIONS 0 TO 10 BY -1", "leads away"),
        ("POSITIONS 0 TO 10", "not a range"),
        ("POSITIONS 0 TO 1e9 BY 1", "the limit"),
        ("POSITIONS 99999999999999999999*1", "the limit"),
        ("POSITIONS 0*1", "repeats nothing"),
        ("UNITS feet", "MM, M, IN"),
        ("LENGTHS 1 2 3 4", "already given on line 3"),
    ],
)
def test_a_fault_names_its_line_and_cause(more, words):
    (fault,) = faults_of(four_bar(more=more))
    assert fault.line == 5
    assert words in fault.message


def test_the_limit_on_values_is_for_the_whole_deck(monkeypatch):
    monkeypatch.setattr(limits, "VALUES", 1000)
    deck = Deck("TARGET ANGLE 600*1\nTARGET ANGLE 600*1")
    assert [(fault.line, "the limit" in fault.cause) for fault in deck.faults] == [(2, True)]


def test_too_many_loops():
    rows = limits.LOOPS + 1
    text = "LOOPS" + "\n A B C D" * rows + "\nLINKS" + "\n I J K FRAME" * rows + "\nLENGTHS" + "\n 4*1" * rows
    assert "beyond the limit" in faults_of(text)[0].cause
