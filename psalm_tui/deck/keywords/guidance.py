"""The keywords of DESIGN GUIDANCE and DESIGN PATH, and the limits on shape that they share with SYNTHESISE."""

from functools import partial

from psalm_tui.deck.keywords.linkage import X, Y
from psalm_tui.deck.keywords.schema import DESIGN, STEPS, Field, Keyword, Kind, Shape, word

_keyword = partial(Keyword, section=DESIGN, page="paths")
_PART = word(
    "part",
    "the length that it limits; ARM is from the tracing point to its link's pins; every link if left out",
    "CRANK",
    "COUPLER",
    "ROCKER",
    "FRAME",
    "ARM",
    optional=True,
)
_PIVOT = word("pivot", "the input link's fixed pivot, or the output link's", "INPUT", "OUTPUT")
_SIDES = tuple(
    Field(side, Kind.NUMBER, "a side of the box that it must lie in", "length")
    for side in ("xmin", "xmax", "ymin", "ymax")
)

KEYWORDS = (
    _keyword(
        "RANGE",
        shape=Shape.RECORD,
        help="How far from the guided point DESIGN GUIDANCE looks for moving pivots. By default, far enough to "
        "hold the best ones.",
        forms=((Field("distance", Kind.NUMBER, "the greatest distance", "length", above=0),),),
        page="guidance",
    ),
    _keyword(
        "LONGEST",
        shape=Shape.TABLE,
        help="The greatest length of every link, or of one, in a DESIGN step or SYNTHESISE.",
        forms=((Field("length", Kind.NUMBER, "the greatest length", "length", above=0), _PART),),
    ),
    _keyword(
        "SHORTEST",
        shape=Shape.TABLE,
        help="The least length of every link, or of one, in a DESIGN step or SYNTHESISE.",
        forms=((Field("length", Kind.NUMBER, "the least length", "length", least=0), _PART),),
    ),
    _keyword(
        "GROUND",
        shape=Shape.TABLE,
        help="Where a DESIGN step or SYNTHESISE must put a fixed pivot: at a point, or within a box.",
        forms=((_PIVOT, X, Y), (_PIVOT, *_SIDES)),
    ),
    _keyword(
        "TURN",
        shape=Shape.RECORD,
        help="How far the tracing point's link must turn from the first target to the last.",
        forms=((Field("angle", Kind.NUMBER, "the turn, anticlockwise", "deg", least=-360, greatest=360),),),
    ),
    Keyword(
        "DESIGN GUIDANCE",
        STEPS,
        Shape.RECORD,
        "Finds the four-link mechanisms that carry a body through the poses of TARGET POSE, and ranks them.",
        page="guidance",
    ),
    Keyword(
        "DESIGN PATH",
        STEPS,
        Shape.RECORD,
        "Finds linkages whose point P follows TARGET PATH, and ranks them. Timing is free unless POSITIONS is given.",
        (
            (
                word(
                    "kind",
                    "the kind of linkage; the first three are all tried if it is left out",
                    "FOUR-BAR",
                    "SLIDER-CRANK",
                    "SLOTTED",
                    "SIX-BAR",
                    optional=True,
                ),
            ),
        ),
        page="paths",
    ),
)
