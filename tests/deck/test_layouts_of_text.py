"""A deck means the same however its lines are laid out, and a slip in the layout is one fault."""

import pytest

import psalm_tui as psalm
from psalm_tui.deck import Deck
from tests.support import DECKS, ROOT, example, faults_of, four_bar

POINT = "POINTS P COUPLER B 90 35\n"


def values(text):
    deck = Deck(text)
    assert not deck.faults, deck.faults
    return [(entry.name, entry.head, entry.rows, entry.values) for entry in deck.entries if entry.name != "TITLE"]


def unindented(text):
    return "\n".join(line.strip() for line in text.splitlines())


@pytest.mark.parametrize("path", sorted(DECKS.glob("*.psalm")), ids=lambda path: path.stem)
def test_no_example_needs_its_indents(path):
    assert values(unindented(path.read_text())) == values(path.read_text())


@pytest.mark.parametrize("name", ["BEAM", "DRIVE", "GROUND", "RANGE", "TURN", "SPHERE", "DISC", "LOAD", "DRIVEN"])
@pytest.mark.parametrize(("deck", "link"), [("six-bar-sketch", "COUPLER"), ("shaper", "CRANK"), ("balance", "CRANK")])
def test_an_unindented_row_may_start_with_a_name_like_a_keyword(deck, link, name):
    text = example(deck).replace(link, name).replace(f"  {name}   30\n", "")
    assert values(unindented(text)) == values(text)
    assert not Deck(text).warnings
    assert bool(Deck(unindented(text)).warnings) == (name not in ("DISC", "LOAD", "DRIVEN"))


def test_a_line_that_could_be_either_is_the_keyword_with_a_warning():
    deck = Deck(four_bar(more="COUNTERWEIGHTS\nCRANK 20\nRANGE 30").replace("ROCKER", "RANGE"))
    assert deck.record("RANGE")["distance"] == 30
    assert [(each.line, each.remedy) for each in deck.warnings] == [
        (7, "Indent the line if it is a row of COUNTERWEIGHTS")
    ]


@pytest.mark.parametrize(
    "block",
    [
        "TARGET ANGLE|ROCKER|RELATIVE|10 20",
        "TARGET POSE P|COUPLER|1 2 3",
        "TARGET DISTANCE|P|A|CONSTANT",
        "BEAM|COUPLER|ROUND 5|STEEL",
        "BEAM COUPLER|RECTANGLE 20 3|210000 7800",
        "KEEP P|0 10 0 10",
        "VARY LENGTH A B|10 50",
    ],
)
@pytest.mark.parametrize("gap", ["\n", "\n  "])
def test_values_may_run_on_to_the_next_lines(block, gap):
    assert values(four_bar(more=POINT + block.replace("|", gap))) == values(
        four_bar(more=POINT + block.replace("|", " "))
    )


def test_a_row_that_is_whole_takes_nothing_from_the_next():
    assert [fault.line for fault in faults_of(four_bar(more="COUNTERWEIGHTS CRANK 30\n 40"))] == [6]


@pytest.mark.parametrize(
    ("dotted", "meant"),
    [("PIVOT . 5", "PIVOT 0 5"), ("UNITS .", "UNITS mm"), ("POSITIONS .", "POSITIONS 0 TO 360 BY 10")],
)
def test_a_dot_is_the_default(dotted, meant):
    assert values(four_bar(more=dotted)) == values(four_bar(more=meant))


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        (four_bar(more=POINT).replace("LINKS", " LINKS"), 2, "'LINKS' is read as a value of LOOPS"),
        (four_bar(more=f"{POINT} MASSES\n  CRANK 1 2 A"), 6, "Remove the indent"),
        (example("six-bar-sketch").replace("DRIVE", " DRIVE"), 18, "Remove the indent"),
        (four_bar(more=f"{POINT}TARGET\n PATH P\n 1 2"), 6, "TARGET PATH, TARGET ANGLE"),
        (four_bar(more=f"{POINT}LOADS FORCE P 1 2"), 6, "Write: FORCE link point fx fy"),
        (four_bar(more=f"{POINT}MASS CRANK 1 2 A"), 6, "Did you mean MASSES?"),
        (four_bar(more="BEAM COUPLER SQUARE 5 STEEL"), 5, "RECTANGLE, ROUND, TUBE"),
        (four_bar(more="UNITS cm"), 5, "Use one of MM, M, IN"),
        (four_bar(more="SPEED 1,500"), 5, "1.500 or 1500"),
        (four_bar(more="SPEED 300 mm"), 5, "Give it in rev/min"),
        ("[deck]\n" + (ROOT / "legacy/layouts/psalm.toml").read_text(), 1, "does not look like a deck"),
        ("Dear Ann,\nKeep the old press as it is\nSpeed is not what matters\nLinks wear out\n", 1, "look like a deck"),
    ],
    ids=lambda value: value if isinstance(value, str) and "\n" not in value else "",
)
def test_one_slip_is_one_fault(text, line, words):
    (fault,) = faults_of(text)
    assert fault.line == line
    assert words in fault.message


@pytest.mark.parametrize(
    ("more", "remedy"),
    [
        ("GRAVITY -9.81", ["For downwards, write GRAVITY alone"]),
        ("POSITIONS 0 360 10", ["For a range, write 0 TO 360 BY 10"]),
        ("GRAVITY 10\nPOSITIONS 0 30 60", []),
    ],
)
def test_habits_from_other_programs_are_warned_of(more, remedy):
    assert [warning.remedy for warning in psalm.parse(four_bar(more=more)).warnings] == remedy
