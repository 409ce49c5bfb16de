"""Pyslvs's mechanism expressions, such as M[J[R, color[Green], P[0, 0], L[ground, L1]], ...].

Joints are numbered from 0. A P or RP joint's first link has the slot, at the angle A; its other links share the pin.
An RP joint lets them turn, and a P joint does not.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from psalm_tui.deck import limits
from psalm_tui.deck.cells import number
from psalm_tui.deck.faults import shown
from psalm_tui.formats.foreign.draft import GROUND, Draft, Driver, ForeignError

_TOKEN = re.compile(r"#\[|#.*|[][,()]|[^][,()#\s]+")
_FORM = "Write each joint as in J[R, P[0, 0], L[ground, L1]] or J[RP, A[30], P[0, 0], L[ground, L1]]"


@dataclass(frozen=True)
class PyslvsJoint:
    """One J[...] of an expression, on `line`. `kind` is R, P or RP, and `angle` is its slot's, in degrees."""

    kind: str
    angle: float
    at: complex
    links: tuple[str, ...]
    line: int


class _Tokens:
    """The words and brackets of an expression, without its comments. Past the end, `word` is empty."""

    def __init__(self, text: str, first_line: int) -> None:
        self._text = text
        self._end = 0
        self._last_close = text.rfind("#]")
        self.word = ""
        self.line = first_line
        self.take()

    def take(self) -> str:
        taken = self.word
        start = self._end
        found = _TOKEN.search(self._text, self._end)
        while found and found[0].startswith("#"):
            is_block = found[0] == "#[" and self._last_close >= found.end()
            close = self._text.find("#]", found.end()) if is_block else found.start()
            line_end = self._text.find("\n", close)
            self._end = len(self._text) if line_end < 0 else line_end
            found = _TOKEN.search(self._text, self._end)
        if found:
            self.line += self._text.count("\n", start, found.start())
        self.word, self._end = (found[0], found.end()) if found else ("", len(self._text))
        return taken

    def skips(self, word: str) -> bool:
        """Take the next word only if it is this one, and say whether it was."""
        if self.word != word:
            return False
        self.take()
        return True

    def expect(self, *words: str) -> None:
        for word in words:
            if not self.skips(word):
                raise self.unexpected(f"'{word}'")

    def number(self) -> float:
        value = number(self.word)
        if value is None or not abs(value) <= limits.MAGNITUDE:
            raise self.unexpected("a number" if value is None else f"a number within {limits.MAGNITUDE:g}")
        self.take()
        return value

    def unexpected(self, wanted: str) -> ForeignError:
        found = f"has {shown(self.word)}" if self.word else "ends"
        return ForeignError(f"the Pyslvs expression {found} where {wanted} should be", _FORM, self.line)


def joints_in(text: str, first_line: int = 1) -> list[PyslvsJoint]:
    tokens = _Tokens(text, first_line)
    joints = []
    tokens.expect("M", "[")
    while not tokens.skips("]"):
        joints.append(_joint(tokens))
        if tokens.word != "]":
            tokens.expect(",")
    if tokens.word:
        raise ForeignError(f"{shown(tokens.word)} follows the expression's end", "Keep one M[...] a file", tokens.line)
    return joints


def _joint(tokens: _Tokens) -> PyslvsJoint:
    line = tokens.line
    angle = 0.0
    tokens.expect("J", "[")
    if tokens.word not in ("R", "P", "RP"):
        raise tokens.unexpected("R, P or RP")
    kind = tokens.take()
    tokens.expect(",")
    if kind != "R" or tokens.word == "A":
        tokens.expect("A", "[")
        angle = tokens.number()
        tokens.expect("]", ",")
    if tokens.skips("color"):
        tokens.expect("[")
        while tokens.word not in ("[", "]", ""):
            tokens.take()
        tokens.expect("]", ",")
    tokens.expect("P", "[")
    x = tokens.number()
    tokens.expect(",")
    y = tokens.number()
    tokens.expect("]", ",", "L", "[")
    links = []
    while not tokens.skips("]"):
        if not re.fullmatch(r"[\w.-]+", tokens.word):
            raise tokens.unexpected("a link's name")
        links.append(tokens.take())
        if tokens.word != "]":
            tokens.expect(",")
    tokens.expect("]")
    return PyslvsJoint(
        kind, angle, complex(x, y), tuple(GROUND if k == "ground" else k for k in dict.fromkeys(links)), line
    )


def draft_of(joints: Sequence[PyslvsJoint], inputs: Sequence[tuple[int, int, int]] = ()) -> Draft:
    """`inputs` are (base joint, driven joint, line): the angle from one to the other, or one joint's sliding."""
    draft = Draft()
    for index, joint in enumerate(joints):
        draft.add_point(f"P{index}", joint.at)
        for link in joint.links:
            if link not in draft.bodies:
                draft.add_body(link)
        has_slot = joint.kind != "R" and len(joint.links) > 1
        pinned = joint.links[1:] if has_slot else joint.links
        for link in pinned:
            draft.bodies[link].append(f"P{index}")
    sliders = {index: _add_slide(draft, f"P{index}", joint) for index, joint in enumerate(joints) if joint.kind != "R"}
    for base, driven, line in inputs:
        if not (0 <= base < len(joints) and 0 <= driven < len(joints)):
            cause = f"an input names joint {max(base, driven)}, and there are only {len(joints)}, counted from 0"
            raise ForeignError(cause, "Set the input again in Pyslvs", line)
        shared = [link for link in joints[base].links if link in joints[driven].links and link != GROUND]
        if base == driven and sliders.get(base):
            draft.drivers.append(Driver(sliders[base]))
        elif base != driven and shared:
            draft.drivers.append(Driver(shared[0], f"P{base}", f"P{driven}"))
        else:
            draft.notes.append((f"the input from P{base} to P{driven} is left out: it moves no link", ""))
    return draft


def _add_slide(draft: Draft, point: str, joint: PyslvsJoint) -> str:
    """The slider's name; empty if nothing runs in the slot."""
    if len(joint.links) < 2:
        draft.notes.append((f"nothing runs in the slot at {point}, so it is kept as a plain point", ""))
        return ""
    guide, slider, *others = map(draft.body_of, joint.links)
    if joint.kind == "RP":
        return draft.add_block(point, guide, joint.angle)
    draft.slides.append((slider, guide, point, joint.angle))
    draft.merge(slider, *others)
    return slider
