"""Decks to start a linkage from."""

from typing import NamedTuple


class Template(NamedTuple):
    """A deck's `text`, with a name and a line `about` it for the menu."""

    name: str
    about: str
    text: str


def _deck(title: str, linkage: str) -> str:
    return f"TITLE     {title}{linkage}POSITIONS 0 TO 360 BY 10\nANALYSE\n"


_FOUR_BAR = """
LOOPS     A      B        C       D
LINKS     CRANK  COUPLER  ROCKER  FRAME
LENGTHS   40     110      90      100
CLOSURES  -
POINTS    P  COUPLER  B  80  40
"""
_SLIDER_CRANK = """
LOOPS     A      B    C       D
LINKS     CRANK  ROD  PISTON  FRAME
LENGTHS   40     140  >       0
ANGLES    .      .    .       270
CLOSURES  +
"""
_QUICK_RETURN = """
LOOPS
  A      B      C      D
  A      D      E      F    G
LINKS
  CRANK  BLOCK  LEVER  FRAME
  FRAME  LEVER  ROD    RAM  FRAME
LENGTHS
  60     >      0      150
  .      280    110    >    120
ANGLES
  .      .      .      90
  .      90     .      .    270
CLOSURES  +  +
"""
_WATT = """
LOOPS
  A      B        C       D
  A      D        E       F      G
LINKS
  CRANK  COUPLER  ROCKER  FRAME
  FRAME  ROCKER   ROD     LEVER  FRAME
LENGTHS
  35     110      90      100
  .      70       110     90     200
ANGLES
  .      .        .       .
  .      150      .       .      180
CLOSURES  -  -
"""
_STEPHENSON = """
LOOPS
  A      B        C       D
  A      B        E       F      G
LINKS
  CRANK  COUPLER  ROCKER  FRAME
  CRANK  COUPLER  ROD     LEVER  FRAME
LENGTHS
  35     110      90      100
  .      90       130     110    190
ANGLES
  .      .        .       .
  .      35       .       .      190
CLOSURES  -  -
"""

TEMPLATES = (
    Template("Four-bar", "a crank, a rocker and a coupler point", _deck("Four-bar", _FOUR_BAR)),
    Template("Slider-crank", "turning to sliding", _deck("Slider-crank", _SLIDER_CRANK)),
    Template("Quick-return", "a shaper: slow out, quick back", _deck("Quick-return", _QUICK_RETURN)),
    Template("Watt six-bar", "a second loop driven by the rocker", _deck("Watt six-bar", _WATT)),
    Template("Stephenson six-bar", "a second loop driven by the coupler", _deck("Stephenson six-bar", _STEPHENSON)),
    Template("Blank", "an empty deck: add loops or a sketch", ""),
)
