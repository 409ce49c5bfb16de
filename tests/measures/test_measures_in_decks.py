"""Reading MEASURES, REQUIRE, MINIMISE and MAXIMISE; their faults; and what the steps report of them."""

import pytest

import psalm_tui as psalm
from psalm_tui import blocks
from psalm_tui.deck.measures import goal_of, measures_of, requirements_of
from tests.support import example, faults_of, four_bar, result_of, steps_of

MASS = "MASSES ROCKER 1 0 C\n"


@pytest.mark.parametrize("indent", ["", "  "])
def test_a_row_may_begin_with_a_keyword(indent):
    text = "MEASURES\n_TRANSMISSION\n_range angle rocker between 80 160\nTRANSMISSION 30\n"
    text += "REQUIRE\n_TRANSMISSION>=20\n_RANGE X C <= 9 cm\n_TRANSMISSION BETWEEN 1 rad 90 \u2265 5\nRANGE 3\n"
    deck = psalm.parse(four_bar(more=(text + "MAXIMIZE\n_TRANSMISSION\nREQUIRE SIZE=120").replace("_", indent)))
    assert not psalm.check(deck)
    assert list(map(str, measures_of(deck))) == ["TRANSMISSION", "RANGE ANGLE ROCKER BETWEEN 80 160"]
    wanted = ["TRANSMISSION >= 20", "RANGE X C <= 90", "TRANSMISSION BETWEEN 57.29577951 90 >= 5", "SIZE = 120"]
    assert list(map(str, requirements_of(deck))) == wanted
    assert str(goal_of(deck)) == "MAXIMISE TRANSMISSION"
    assert deck.record("TRANSMISSION")["angle"] == 30
    assert deck.record("RANGE")["distance"] == 3


@pytest.mark.parametrize("word", ["MEASURES", "REQUIRE", "MINIMISE", "MAXIMIZE"])
def test_an_older_deck_may_use_the_keywords_as_names(word):
    text = f"JOINTS\nA 0 0\nB 0 40\n{word} 100 80\nD 100 0\nMEMBERS\nFRAME A D\nCRANK A B\nCOUPLER B {word}\n"
    deck = psalm.parse(f"{text}ROCKER D {word}\nDRIVE CRANK\nSENSITIVITY\n{word}\n")
    assert not deck.faults
    assert word in deck.linkage.pins


@pytest.mark.parametrize(
    ("deck", "row", "value"),
    [
        ("four-bar", "PEAK TORQUE <= 500 N mm", 0.5),
        ("four-bar", "PEAK POWER <= 2 kW", 2000),
        ("four-bar", "PEAK VELOCITY C <= 2 m/s", 2000),
        ("four-bar", "PEAK OMEGA ROCKER <= 30 rpm", 3.14159265),
        ("excavator", "PEAK TORQUE <= 2 kN", 2000),
    ],
)
def test_a_value_may_carry_a_unit(deck, row, value):
    assert requirements_of(psalm.parse(f"{example(deck)}\nREQUIRE {row}"))[0].value == pytest.approx(value)


@pytest.mark.parametrize(
    ("more", "cause", "remedy"),
    [
        ("MEASURES STROKE ROCKER", "does not slide", "Use SWING ROCKER"),
        ("MEASURES SWING FRAME", "does not move", "ROCKER"),
        ("MEASURES SWING CRANK", "turns fully", "a link that rocks"),
        ("MEASURES SWING ROKER", "is not a link", "ROCKER"),
        ("MEASURES SWNG ROCKER", "is not a measure", "SWING"),
        ("MEASURES PEAK TORK", "is not a quantity", "TORQUE"),
        ("MEASURES PEAK", "the quantity is missing", "TORQUE"),
        ("MEASURES TORQUE", "is not a measure", "PEAK"),
        ("MEASURES LENGTH A C", "no link holds both", "DISTANCE A C"),
        ("MEASURES ERROR", "no target", "TARGET"),
        ("MEASURES MASS", "no moving masses", "MASSES"),
        ("MINIMISE PEAK TORQUE", "no loads or masses", "LOADS"),
        (MASS + "MINIMISE RMS TORQUE", "no SPEED", "SPEED 0"),
        (MASS + "SPEED 0\nMINIMISE RMS TORQUE", "no weight", "GRAVITY"),
        (MASS + "POINTS P ROCKER D 5 5\nSPEED 9\nMEASURES PEAK FORCE P", "is not a pin", "A, B, C or D"),
        ("TRAVEL 0 90\nREQUIRE TIME-RATIO ROCKER = 1.2", "needs a full turn", "TRAVEL"),
        ("TRAVEL 0 90\nMEASURES WIDTH BETWEEN 80 100", "beyond the working travel", "Keep within it"),
        ("MEASURES WIDTH BETWEEN 0 1000", "more than the whole cycle", "360 deg"),
        ("REQUIRE SWING ROCKER 60", "is not a relation", "<="),
        ("REQUIRE SWING ROCKER = 60 mm", "must be an angle", "deg"),
        ("REQUIRE SIZE <=", "the value is missing", "SIZE =|<=|>= value"),
        ("MINIMISE SIZE\nMAXIMISE TRANSMISSION", "one objective", "REQUIRE"),
    ],
)
def test_a_measure_that_makes_no_sense_is_a_fault(more, cause, remedy):
    text = four_bar(more=more)
    (fault,) = faults_of(text)
    assert fault.line == len(text.splitlines())
    assert cause in fault.cause
    assert remedy in fault.remedy


@pytest.mark.parametrize(
    ("more", "words"),
    [
        ("MEASURES WIDTH BETWEEN 330 30", "write BETWEEN 330 390"),
        ("REQUIRE\n SIZE >= 130\n SIZE = 120", "conflicts with SIZE >= 130 on line 6"),
        ("SPEED 0\nMEASURES PEAK VELOCITY C", "is zero"),
    ],
)
def test_doubtful_rows_are_warned_of(more, words):
    (warning,) = psalm.check(psalm.parse(four_bar(more=more)))
    assert warning.is_warning
    assert words in warning.message


def test_a_step_reports_measures_and_margins():
    deck = psalm.parse(four_bar()).with_blocks(
        blocks.measures("SIZE", "GREATEST ADVANTAGE ROCKER"),
        blocks.require("SIZE", "<=", 100),
        blocks.require("LENGTH A B", "=", 40),
        blocks.minimise("WIDTH"),
    )
    result = psalm.analyse(deck)
    assert result.measures[0].value == 120
    assert result.json()["measures"] == [
        {"name": "SIZE", "value": 120},
        {"name": "GREATEST ADVANTAGE ROCKER", "value": None},
    ]
    assert result.json()["requirements"] == [
        {"name": "SIZE <= 100", "value": 120, "margin": -20, "holds": False},
        {"name": "LENGTH A B = 40", "value": 40, "margin": 0, "holds": True},
    ]
    assert "REQUIRE SIZE <= 100 does not hold: the linkage has 120 mm." in result.warnings
    assert "unbounded" in psalm.listing(psalm.run(deck))
    assert result_of(four_bar()).json()["measures"] == []


def test_a_linkage_that_locks_has_no_value_and_meets_nothing():
    result = result_of(four_bar("70 120 80 100", more="POSITIONS 90 TO 450 BY 10\nREQUIRE TRANSMISSION <= 90"))
    assert not result.requirements[0].holds
    assert "cannot cover its working travel" in result.warnings[-1]


def test_measures_are_of_the_linkage_that_a_step_leaves():
    text = example("guidance-lid") + "\nMEASURES TRANSMISSION\nANALYSE\n"
    first, *_, last = steps_of(text)
    assert first.measures == last.measures
    assert first.measures[0].value == pytest.approx(min(each.angle for each in last.summary.transmission))
    failure = psalm.run(psalm.parse(text + "MEASURES PEAK X NIB")).failure
    assert failure.line == len(text.splitlines()) + 1
    assert "no point NIB" in failure.cause


def test_key_figures_and_comparisons_follow_the_decks_measures():
    deck = psalm.parse(four_bar(more="MEASURES PEAK VELOCITY B\nREQUIRE SIZE <= 200\nMAXIMISE TRANSMISSION"))
    assert list(psalm.key_figures(deck)) == ["PEAK VELOCITY B", "SIZE", "TRANSMISSION"]
    change = psalm.compare(deck, psalm.parse("UNITS IN\n" + deck.text)).figures["PEAK VELOCITY B"]
    assert (change.unit, change.a, change.b) == ("mm/s", pytest.approx(40), pytest.approx(40 * 25.4))


@pytest.mark.parametrize("name", ["", "SWING", "SWING NOTHING", "PEAK TORQUE", "SIZE\nANALYSE", "# SIZE"])
def test_a_wrong_name_in_a_script_says_why(name):
    with pytest.raises(psalm.DeckError):
        psalm.measure(psalm.parse(four_bar()), name)


def test_a_measure_of_sample_masses_says_so():
    text = four_bar(more="MASSES ROCKER 1 0 C  # sample\nSPEED 100")
    assert not result_of(text).warnings[0].startswith("These results rest on sample values")
    assert result_of(text + "MEASURES PEAK TORQUE").warnings[0].startswith("These results rest on sample values")


def test_under_frame_timing_each_design_has_its_own_inputs():
    deck = psalm.parse(four_bar(more="TIMING FRAME\nTRAVEL 0 90"))
    turned = {"ANGLE D A": [deck.dimension("ANGLE D A") + turn for turn in (0, 40)]}
    first, second = psalm.measure(deck, "SWING ROCKER", turned)
    assert first == pytest.approx(second)
