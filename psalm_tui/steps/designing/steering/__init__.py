"""REQUIRE, TIE, MINIMISE and MAXIMISE in every DESIGN step.

A step proposes linkages by its own method, and describes its task as a `Steerable`. Then `steered` repairs those that
break a requirement or a tie, and spends what freedom is left on the goal. `offers` does that for one linkage,
`choice` for them all, and `outcome` puts it into words.
"""

from psalm_tui.steps.designing.steering.choice import is_steered, steered
from psalm_tui.steps.designing.steering.offers import BLOCKS
from psalm_tui.steps.designing.steering.outcome import Steering
from psalm_tui.steps.designing.steering.steerable import Steerable

__all__ = ["BLOCKS", "Steerable", "Steering", "is_steered", "steered"]
