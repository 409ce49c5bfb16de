"""Pyslvs's and pylinkage's files, against closed forms. The samples are our own."""

import json
import pickle
import random
import sys
from pathlib import Path

import numpy as np
import pytest

import psalm_tui as psalm
from psalm_tui.cli import main
from psalm_tui.formats.foreign import read_foreign
from tests.kinematics.decks import circles_meet
from tests.support import DECKS, ROOT

INPUTS = np.array([0.0, 40, 130, 250])
TIP = 30 * np.exp(1j * np.radians(INPUTS))
PIN = circles_meet(TIP, 100, 100, np.hypot(10, 80))
ALONG = (PIN - TIP) / 100
CRANK = "J[R, color[Green], P[0, 0], L[ground, L1]], J[R, P[30, 0], L[L1, L2]]"
FOUR_BAR = f"M[{CRANK},\n J[R, color[(1, 2, 3)], P[90., 8e1], L[L2, L3]],\n J[R, P[100, 0], L[ground, L3]],]"
PROJECT = f"""file_type: !!python/object/apply:pathlib.Path.touch [touched]
input:
- !!python/tuple [3, 2]
mechanism: '{FOUR_BAR}'
path: {{Record: [[!!python/tuple [1.0, 2.0]]]}}
pyslvs_ver: 22.7.0
"""


def loaded(content):
    data = json.dumps(content, indent=1) if isinstance(content, dict) else content
    (found,) = read_foreign(data.encode() if isinstance(data, str) else data, "sample", Path())
    return found


def place(content, point, inputs=INPUTS):
    return psalm.move(psalm.parse(loaded(content).deck.text), inputs).point(point).position


def notes(content):
    return " ".join(note.message for note in loaded(content).notes)


def refusal(content):
    with pytest.raises(psalm.DeckError) as caught:
        loaded(content)
    return str(caught.value)


def mechanism(joints=(), links=(), rocker=True, **driver):
    """A crank A-B, with a coupler and rocker unless told otherwise, in pylinkage's Mechanism layout."""
    joints = [("A", "ground", [0, 0]), ("D", "ground", [100, 0]), ("B", "revolute", [30, 0]), *joints]
    if rocker:
        joints.append(("C", "revolute", [90, 80]))
        links = [("coupler", "BC"), ("rocker", "CD"), *links]
    return {
        "name": "Our sample",
        "joints": [{"id": name, "type": kind, "position": at, **dict(*more)} for name, kind, at, *more in joints],
        "links": [
            {"id": "ground", "type": "ground", "joints": ["A", "D"]},
            {"id": "crank", "type": "driver", "joints": ["B", "A"], "motor_joint": "A", **driver},
            *({"id": name, "type": "link", "joints": list(held)} for name, held in links),
        ],
    }


def older(*joints, hint=(50, 50)):
    """The four-bar in pylinkage's Linkage layout, whose positions are only hints."""

    def fixed(x):
        return {"inline": True, "type": "Static", "x": x, "y": 0, "name": "1407"}

    crank = {"type": "Crank", "name": "B", "x": 1, "y": 0, "joint0": fixed(0), "distance": 30, "angle": 0.1}
    pin = {"type": "Revolute", "name": "C", "x": hint[0], "y": hint[1], "joint0": {"ref": "B"}, "joint1": fixed(100)}
    return {"joints": [*joints, pin | {"distance0": 100, "distance1": np.hypot(10, 80)}, crank], "solve_order": None}


def hung(kind, *parents, **values):
    return {"type": kind, "name": "P", **{f"joint{k}": {"ref": name} for k, name in enumerate(parents)}, **values}


GRAPH = {
    "nodes": [
        {"id": name, "role": role, "position": at}
        for name, role, at in zip(
            "CBAD", ["DRIVEN", "DRIVER", "GROUND", "GROUND"], [[9, 90], [1, 0], [0, 0], [100, 0]], strict=True
        )
    ],
    "edges": [{"source": "A", "target": "B", "distance": 30}, {"source": "C", "target": "B", "distance": 100}],
    "hyperedges": [{"nodes": ["C", "D"], "constraints": [{"nodes": ["C", "D"], "distance": np.hypot(10, 80)}]}],
}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_an_expression_with_comments_in_any_encoding(encoding):
    text = f"# ours\r\n#[ two\r\nlines #]\r\n{FOUR_BAR} # end"
    assert place(text.encode(encoding), "P2") == pytest.approx(PIN)


def test_without_a_driver_the_link_that_turns_fully_is_chosen_and_named():
    text = f"M[J[R, P[100, 0], L[ground, L3]], J[R, P[90, 80], L[L2, L3]], {CRANK}]"
    assert "names no driver, so L1 was chosen" in notes(text)
    assert place(text, "P1") == pytest.approx(PIN)


@pytest.mark.parametrize(
    "slider",
    ["J[RP, A[90], P[30, 100], L[ground, L2]]", "J[R, P[30, 100], L[L2, S]], J[P, A[90], P[70, 5], L[ground, S]]"],
)
def test_a_slot_in_the_ground(slider):
    rise = np.sqrt(100**2 - (TIP.real - 30) ** 2)
    assert place(f"M[{CRANK}, {slider}]", "P2") == pytest.approx(30 + 1j * (TIP.imag + rise))


@pytest.mark.parametrize(
    "pivot", ["J[RP, A[0], P[100, 0], L[L2, ground]]", "J[P, A[0], P[60, 9], L[L2, S]], J[R, P[100, 0], L[S, ground]]"]
)
def test_a_slot_in_a_moving_link(pivot):
    tracer = place(f"M[{CRANK}, J[R, P[180, 0], L[L2]], {pivot}]", "P2")
    assert tracer == pytest.approx(TIP + 150 * (100 - TIP) / np.abs(100 - TIP))


def test_a_project_gives_its_driver_and_what_is_left_behind_and_no_tag_acts(tmp_path, monkeypatch):
    pytest.importorskip("yaml")
    monkeypatch.chdir(tmp_path)
    assert place(PROJECT, "P2", [110]) == pytest.approx(100 + np.hypot(10, 80) * np.exp(1j * np.radians(110)))
    assert "recorded paths" in notes(PROJECT)
    assert psalm.move(loaded(PROJECT).deck).closes.all()
    assert not list(tmp_path.iterdir())


def test_a_compressed_project_whose_input_is_a_slider():
    pytest.importorskip("yaml")
    text = f"{{input: [[2, 2]], mechanism: 'M[{CRANK}, J[RP, A[0], P[90, 80], L[ground, L2]]]'}}"
    assert place(text, "P2", [-20]) == pytest.approx(70 + 80j)


def test_a_second_input_is_held_and_named():
    pytest.importorskip("yaml")
    five_bar = FOUR_BAR.replace("L[ground, L3]]", "L[L4, L3]], J[R, P[120, -20], L[ground, L4]]")
    text = f"mechanism: '{five_bar}'\ninput: [[0, 1], [4, 3]]"
    assert place(text, "P2") == pytest.approx(PIN)
    assert "L4 is held still" in notes(text)


def test_without_yaml_the_install_command_is_given(monkeypatch):
    monkeypatch.setitem(sys.modules, "yaml", None)
    assert "pip install PyYAML" in refusal(PROJECT)


@pytest.mark.parametrize("protocol", range(pickle.HIGHEST_PROTOCOL + 1))
def test_a_pickle_is_refused_with_the_way_to_yaml(protocol):
    assert "file type to YAML" in refusal(pickle.dumps({"mechanism": FOUR_BAR}, protocol))


def test_names_that_a_deck_would_confuse_are_kept_apart():
    text = FOUR_BAR.replace("L2", "frame").replace("L3", "l1")
    assert place(text, "P2") == pytest.approx(PIN)
    assert "'frame' is FRAME_2 and 'l1' is L1_2" in notes(text)


@pytest.mark.parametrize("content", [mechanism(), older(), GRAPH], ids=["mechanism", "linkage", "graph"])
def test_each_pylinkage_layout(content):
    assert place(content, "C") == pytest.approx(PIN)
    assert "taken as mm" in notes(content)


def test_an_older_joint_takes_the_side_of_its_hint():
    assert place(older(hint=(50, -5)), "C") == pytest.approx(circles_meet(TIP, 100, 100, np.hypot(10, 80), -1))


@pytest.mark.parametrize(
    "content",
    [
        mechanism([("P", "tracker", None, {"ref_joint1_id": "B", "ref_joint2_id": "C", "distance": 50, "angle": 0})]),
        mechanism([("P", "revolute", [60, 40])], [("P_link1", "BP"), ("P_link2", "CP")]),
        older(hung("Fixed", "B", "C", distance=50, angle=0)),
    ],
    ids=["tracker", "flat triangle of bars", "fixed"],
)
def test_a_point_on_the_coupler(content):
    point = psalm.move(loaded(content).deck, INPUTS).point("P")
    assert point.position == pytest.approx(TIP + 50 * ALONG)
    assert np.isfinite(point.acceleration).all()


def test_a_point_fixed_to_a_line_between_two_links():
    pivot = {"type": "Static", "name": "G", "x": 0, "y": -70}
    wanted = -70j + 20j * (TIP + 70j) / np.abs(TIP + 70j)
    assert place(older(pivot, hung("Fixed", "G", "B", distance=20, angle=np.pi / 2)), "P") == pytest.approx(wanted)


@pytest.mark.parametrize(
    "content",
    [
        mechanism([("P", "prismatic", [130, 0], {"axis": [2, 0], "line_point": [5, 0]})], [("rod", "BP")], False),
        mechanism([("P", "prismatic", [110, 60], {"axis": [1, 0], "line_point": [0, 0]})], [("rod", "BP")], False),
        mechanism([("P", "revolute", [130, 0])], [("P_link1", "BP"), ("P_guide", "ADP")], False),
        older(
            *({"type": "Static", "name": name, "x": x, "y": 0} for name, x in (("G", 7), ("H", 9))),
            hung("Prismatic", "B", "G", "H", revolute_radius=100, x=99, y=9),
        ),
    ],
    ids=["prismatic", "saved off its line", "saved as a pin", "older"],
)
def test_a_pylinkage_slider(content):
    assert place(content, "P") == pytest.approx(TIP.real + np.sqrt(100**2 - TIP.imag**2))


def test_an_arc_driver_gives_the_positions():
    deck = loaded(mechanism(type="arc_driver", arc_start=0.5, arc_end=2)).deck
    assert np.radians(deck.inputs[[0, -1]]) == pytest.approx([0.5, 2])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (FOUR_BAR.replace("8e1", "8O"), "line 2: the Pyslvs expression has '8O' where a number should be"),
        (FOUR_BAR[:-1], "line 3: the Pyslvs expression ends where"),
        (FOUR_BAR.replace("ground, L3", "L3"), "3 degrees of freedom"),
        ("M[]", "holds no linkage"),
        ('{"joints": [\n,]}', "line 2: the JSON is broken"),
        ('{"joints": ' + "[" * 100_000, "nested too deeply"),
        ({"format": 1, "steps": []}, "not a linkage that pylinkage saved"),
        ({"nodes": [{"id": "A"}], "edges": []}, "a graph, which has no dimensions"),
        (mechanism([("P", "revolute", [None, None])]), "line 29: the joint 'P' has no position"),
        (mechanism([("P", "revolute", [float("nan"), 0])]), "must be two finite numbers"),
        (mechanism(links=[("rod", "BZ")]), "names the joint 'Z'"),
        (older(hung("TranslatingCamFollower")), "cannot be carried over"),
        (older(hung("Revolute", "B", "C", distance0=1, distance1=1)), "'P' cannot be assembled"),
    ],
    ids=range(13),
)
def test_a_faulty_file_is_refused_with_its_cause(content, message):
    assert message in refusal(content)


def test_no_deck_of_ours_is_taken_for_foreign():
    texts = [path.read_bytes() for path in (*DECKS.iterdir(), *(ROOT / "legacy").rglob("*")) if path.is_file()]
    texts += [b"", b"M[2] LIFTER\n    1", b"{DRAFT} mechanism: lifter", f"TITLE mechanism: {FOUR_BAR}".encode()]
    texts += [f"# {CRANK}\n# mechanism: M[J[\nTITLE x".encode(), b"#[\n" * 100_000]
    assert [text[:40] for text in texts if read_foreign(text, "sample", Path())] == []


@pytest.mark.parametrize("sample", [FOUR_BAR, PROJECT, *map(json.dumps, (mechanism(), older(), GRAPH))], ids=range(5))
def test_a_damaged_file_is_refused_or_gives_a_sound_deck(sample):
    chance, refused = random.Random(0), 0
    for _ in range(60):
        start = chance.randrange(len(sample))
        damage = chance.choice(["", "0", "null", "[]", "{}", '"', "-", "1e999", "#", "*a", "\n"])
        try:
            found = read_foreign((sample[:start] + damage + sample[start + chance.randrange(4) :]).encode(), "", Path())
        except psalm.DeckError:
            refused += 1
        else:
            assert not any(each.deck.faults for each in found or ())
    assert refused


def test_convert_writes_a_deck_that_keeps_the_notes(tmp_path, capsys):
    (tmp_path / "theirs.txt").write_text(FOUR_BAR)
    assert main(["convert", str(tmp_path / "theirs.txt"), "-o", str(tmp_path / "ours.psalm"), "--to", "loops"]) == 0
    deck = psalm.load(tmp_path / "ours.psalm")
    assert psalm.move(deck, INPUTS).point("P2").position == pytest.approx(PIN)
    assert "no driver" in deck.text
    assert "no driver" in capsys.readouterr().err
