"""DESIGN PATH: linkages whose point P follows a given path.

It reads straight down: `task` is read from the deck; `search` plans a search for each kind of linkage; in `one_kind`,
`design.path` proposes a start, `problem` poses it and `synthesis` solves it; `candidates` checks what was found;
`shortlist` ranks it; and `result` and `report` hand it back.
"""

from psalm_tui.steps.design_path.faults import check
from psalm_tui.steps.design_path.report import report
from psalm_tui.steps.design_path.run import run

__all__ = ["check", "report", "run"]
