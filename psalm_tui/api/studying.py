"""A study from Python."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, cast

import numpy as np
from numpy.typing import ArrayLike

from psalm_tui.api.single_steps import run_step
from psalm_tui.control import Control
from psalm_tui.deck import Deck
from psalm_tui.deck.cells import spelled_list
from psalm_tui.deck.dimension_names import designs_of
from psalm_tui.deck.given_blocks import Block, Values

if TYPE_CHECKING:  # a step's package is loaded only when it is run
    from psalm_tui.steps.study.result import StudyResult


def study(
    deck: Deck, dimensions: Mapping[str, ArrayLike], *measures: str, control: Control | None = None
) -> StudyResult:
    """The measures at each value of one dimension, or at every pair of values of two.

    Dimensions are named as in VARY, such as {"LENGTH A B": [30, 35, 40]}. Any `measures` replace the deck's own.
    """
    if len(dimensions) not in (1, 2):
        raise ValueError(f"A study has one dimension or two, not {len(dimensions)}. Give move any number of them.")
    rows: list[Values] = []
    for name, values in dimensions.items():
        _, column = designs_of(deck.linkage, {name: values})
        rows.append([name.split(), spelled_list(np.ravel(column).tolist())])
    if measures:
        deck = deck.without("MEASURES").with_blocks(Block("MEASURES", rows=[each.split() for each in measures]))
    return cast("StudyResult", run_step(deck, Block("STUDY", rows=rows), control))
