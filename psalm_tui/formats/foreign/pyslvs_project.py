"""Pyslvs's YAML projects.

The file is only parsed into nodes. Nothing is constructed from them, so no tag, Python's included, has any effect.
"""

import re
from collections.abc import Iterator
from typing import TYPE_CHECKING

from psalm_tui.formats.foreign.draft import Draft, ForeignError
from psalm_tui.formats.foreign.pyslvs import draft_of, joints_in
from psalm_tui.linkage import listed

if TYPE_CHECKING:
    from yaml import Node

_LEFT_BEHIND = {
    "storage": "stored mechanisms",
    "collection": "graph collections",
    "triangle": "synthesis configurations",
    "algorithm": "synthesis results",
    "path": "recorded paths",
    "slider_path": "recorded slider paths",
    "links": "link colours",
    "background": "background picture",
}
_SAVE_AGAIN = "Save the project again from Pyslvs"


def project_draft(text: str) -> Draft:
    root = _parsed(text)
    pairs = [pair for pair in root.value if isinstance(pair, tuple)] if root is not None else []
    parts = {key.value: value for key, value in pairs if isinstance(key.value, str)}
    mechanism = parts.get("mechanism")
    if mechanism is None or not isinstance(mechanism.value, str):
        remedy = "In Pyslvs, put the mechanism on the canvas and save again, or copy its expression M[...] into a file"
        raise ForeignError("the Pyslvs project has no mechanism expression", remedy, _line(mechanism or root))
    first_line = _line(mechanism)
    if mechanism.style == "|":  # a block of text starts below its mark
        first_line += 1
    joints = joints_in(mechanism.value, first_line)
    draft = draft_of(joints, list(_inputs(parts["input"])) if "input" in parts else [])
    if left := [what for key, what in _LEFT_BEHIND.items() if key in parts and parts[key].value]:
        draft.notes.append((f"not carried over: the project's {listed(left)}", ""))
    return draft


def _parsed(text: str) -> "Node | None":
    try:
        import yaml
    except ImportError as error:
        cause = "this is a Pyslvs project, and reading it needs the package PyYAML"
        raise ForeignError(cause, "Install it with: pip install PyYAML") from error
    try:
        root: Node | None = yaml.compose(text, yaml.SafeLoader)
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 0
        raise ForeignError(f"the Pyslvs project is not sound YAML: {error.problem}", _SAVE_AGAIN, line) from error
    except (yaml.YAMLError, RecursionError, ValueError, OverflowError) as error:
        raise ForeignError("the Pyslvs project is not sound YAML", _SAVE_AGAIN) from error
    return root


def _line(node: "Node | None") -> int:
    return node.start_mark.line + 1 if node else 0


def _inputs(node: "Node") -> Iterator[tuple[int, int, int]]:
    if node.value in ("", "null", "~"):
        return
    for pair in node.value if isinstance(node.value, list) else [node]:
        entries = getattr(pair, "value", None)
        words = [getattr(each, "value", None) for each in entries[:2]] if isinstance(entries, list) else []
        numbers = [int(word) for word in words if isinstance(word, str) and re.fullmatch("[0-9]{1,9}", word)]
        if len(numbers) < 2:
            raise ForeignError("an input is not a pair of joint numbers", "Write it as in [0, 1]", _line(node))
        yield numbers[0], numbers[1], _line(pair)
