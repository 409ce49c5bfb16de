from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest

import psalm_tui as psalm
from psalm_tui.deck import DeckError
from psalm_tui.formats.basic import read_answers
from psalm_tui.steps.fourlink.datfiles import basic_number
from tests.support import DECKS, ROOT, faults_of, result_of

PLANE = "1\n40.5\n120\n80\n100\n0\n360\n30\n2\n"


def read(text):
    return read_answers(text.encode() if isinstance(text, str) else text, "answers", Path())


def result_for(text):
    (loaded,) = read(text)
    return result_of(loaded.deck.text)


def rows_of(text):
    return np.array([line.split(",") for line in text.split("\r\n")[:-1]], float)


@pytest.mark.parametrize(
    ("answers", "step"),
    [
        ("1 40 120 80 100", "PLANE a=100 b=40 c=120 d=80"),
        ("2 25 80 70 90", "SPHERICAL a=90 b=25 c=80 d=70"),
        ("3 30 110 70 100 20 35", "SKEW a=100 b=30 c=110 d=70 f=20 xi=35"),
        ("4 40 130 -20", "SLIDER b=40 c=130 e=-20"),
        ("5 40 150 30 25 60", "SKEW-SLIDER a=30 b=40 c=150 f=25 xi=60"),
    ],
)
def test_each_option_takes_its_answers_in_the_programs_order(answers, step):
    (loaded,) = read("\n".join(f"{answers} 10 95 20 2".split()))
    assert loaded.deck.text.endswith(f"POSITIONS 10 TO 90 BY 20\nDATFILES  2\nFOURLINK  {step}\n")
    assert psalm.check(loaded.deck) == []


@pytest.mark.parametrize("solution", [1, 2])
def test_the_files_hold_the_root_of_equation_2_that_the_program_chose(solution):
    a, b, c, d = 20, 60, 70, 65
    files = result_for(f"1 {b} {c} {d} {a} -170 170 20 {solution}").files
    inputs, angles = rows_of(files["ANG.DAT"]).T
    t = np.tan(np.radians(inputs) / 2)
    square = ((a - b - d) ** 2 - c**2 + ((a + b - d) ** 2 - c**2) * t**2) / 4
    constant = ((a - b + d) ** 2 - c**2 + ((a + b + d) ** 2 - c**2) * t**2) / 4
    root = np.sqrt((b * d * t) ** 2 - square * constant) * (1 if solution == 1 else -1)
    assert angles == pytest.approx(np.degrees(2 * np.arctan((b * d * t + root) / square)), abs=1e-4)


def test_rates_are_not_clipped_and_open_positions_are_not_zeros():
    result = result_for("4 200 100 0 0 90 10 1")
    angles, velocities, accelerations = (rows_of(result.files[f"{name}.DAT"]) for name in ("ANG", "VEL", "ACC"))
    assert angles[:, 0].tolist() == velocities[:, 0].tolist() == accelerations[:, 0].tolist() == [0, 10, 20]
    assert result.files["ACC.DAT"].startswith("0,-600\r\n")
    assert "leave out" in result.report.warnings[-1]


def test_numbers_are_written_as_basic_wrote_them():
    values = (0.5, -0.25, -0.0, 10.0, 123.456789, 1.5e-9)
    assert list(map(basic_number, values)) == [".5", "-.25", "0", "10", "123.4568", "1.5E-09"]


def test_files_are_given_only_on_request_and_by_one_step():
    step = "FOURLINK SLIDER b=1 c=3\n"
    assert not result_of(step).files
    assert "same three files" in faults_of("DATFILES\n" + step * 2)[0].cause


@pytest.mark.parametrize(
    "data",
    [
        PLANE.replace("\n", "\r\n").encode() + b"\x1a",
        PLANE.encode("utf-16"),
        PLANE.replace("\n", ",").encode(),
        b"REM old job\n1 ' plane\n40.5, 120, 80, 1D2\n\n0;360;30\n2\n6\n",
    ],
)
def test_the_way_that_it_was_saved_does_not_matter(data):
    assert read(data)[0].deck.text == read(PLANE)[0].deck.text


def test_an_option_run_into_the_first_length_is_read_with_a_warning():
    (loaded,) = read(PLANE.replace("1\n", "1", 1))
    assert loaded.deck.text == read(PLANE)[0].deck.text
    assert "option 1 and a crank of 40.5" in loaded.notes[0].cause


def test_several_runs_make_several_decks():
    assert [each.deck.steps[0].head["kind"] for each in read(PLANE + "4 1 3 0 0 90 10 1")] == ["PLANE", "SLIDER"]


@pytest.mark.parametrize(
    ("old", "new", "line", "words"),
    [
        ("40.5", "40,5", 2, "decimal point"),
        ("120", "12O", 3, "'12O' cannot be the answer for c"),
        ("80", "-80", 4, "cannot be -80"),
        ("80\n", "", 8, "needs 8 answers after it, and has 7"),
        ("\n30\n", "\n0\n", 8, "never leads"),
        ("\n30\n", "\n1e-9\n", 8, "the limit"),
        ("\n2\n", "\n3\n", 9, "solution cannot be 3"),
        ("\n2\n", "\n2\n1\n", 10, "one answer too many"),
    ],
)
def test_a_fault_names_its_line(old, new, line, words):
    with pytest.raises(DeckError) as raised:
        read(PLANE.replace(old, new))
    assert raised.value.faults[0].line == line
    assert words in raised.value.faults[0].message


def test_other_files_are_not_claimed():
    others = [b"", b"\x00\x01\x02", b"1\n", b"1,2\n3,4\n5,6\n7,8\n9,10\n", b"1 LOOPS A B C D\n", b"10\n20\n30\n"]
    assert all(read(data) is None for data in [*others, *(path.read_bytes() for path in DECKS.glob("*.psalm"))])


def test_the_shipped_example_runs():
    assert len(rows_of(result_for((ROOT / "legacy" / "skew-four-bar.ans").read_text()).files["VEL.DAT"])) == 25


def test_no_slip_crashes_the_reader_or_gives_a_faulty_deck():
    random, slips, decks = np.random.default_rng(2), [*'0369x"#', "-1", "1e300", "1e-300", "180", "1,5", ""], 0
    for trial in range(300):
        words = [str(trial % 5 + 1), *random.choice(["1", "2", "30"], (7, 7, 9, 6, 8)[trial % 5]), "1"]
        words[random.integers(len(words))] = random.choice(slips)
        with suppress(DeckError):
            for loaded in read("\n,"[trial % 2].join(words)) or []:
                assert faults_of(loaded.deck.text) == []
                decks += 1
    assert decks > 20
