"""The keywords of quick returns, zero-mean linkages, function generators and FOURLINK."""

from dataclasses import replace

from psalm_tui.deck.keywords.schema import DESIGN, STEPS, Field, Keyword, Kind, Shape, choice, word

_LINKS = ("frame", "crank", "coupler", "rocker")
_SPHERICAL = word("spherical", "a spherical four-bar, whose four axes meet in a point", "SPHERICAL", optional=True)
_SWING = Field("swing", Kind.NUMBER, "the angle through which the rocker swings", "deg", least=0.01)
_ARC_WEIGHT = Field(
    "weight",
    Kind.NUMBER,
    "for SPHERICAL only: what arcs near 90 deg count for against the defect; 1 if left out",
    optional=True,
    above=0,
)
_SOLUTION = Field("solution", Kind.INTEGER, "1 or 2, as FOURLINK numbers them", optional=True, least=1, greatest=2)

KEYWORDS = (
    Keyword(
        "SCALE",
        DESIGN,
        Shape.RECORD,
        "The length of one link of a planar quick-return, drag-link or function generator. The rest follow.",
        (
            (
                choice(
                    "link",
                    "the link whose length you know",
                    {
                        "FRAME": "between the fixed pivots",
                        "CRANK": "the input link",
                        "COUPLER": "the floating link",
                        "ROCKER": "the output link",
                        "OUTPUT": "another name for ROCKER",
                    },
                ),
                Field("length", Kind.NUMBER, "its length, from pin to pin", "length", above=0),
            ),
        ),
        page="quick-return",
        terms="size, known length, enlarge",
    ),
    Keyword(
        "PROPORTION",
        DESIGN,
        Shape.RECORD,
        "In a quick return, function generator or zero-mean linkage, no link is over so many times as long as another.",
        ((Field("ratio", Kind.NUMBER, "the longest link over the shortest", above=1, greatest=1000),),),
        page="quick-return",
        terms="link ratio, length ratio, slender",
    ),
    Keyword(
        "SPHERE",
        DESIGN,
        Shape.RECORD,
        "A spherical four-bar, as a spherical design leaves it. FOURLINK SPHERICAL with no dimensions analyses it.",
        (
            (
                *(Field(link, Kind.NUMBER, f"the {link}'s arc", "deg", above=0, greatest=180) for link in _LINKS),
                replace(_SOLUTION, help="which of FOURLINK's two solutions was designed"),
            ),
        ),
        page="fourlink",
        terms="spherical, arcs",
    ),
    Keyword(
        "DATFILES",
        DESIGN,
        Shape.RECORD,
        "FOURLINK also gives ANG.DAT, VEL.DAT and ACC.DAT, as Freudenstein and Beigi's BASIC program did. "
        "psalm run --out DIR writes them.",
        ((replace(_SOLUTION, help="the solution to write: 1 is the program's A+B, 2 its A-B", default=1),),),
        page="fourlink",
        terms="basic, data files",
    ),
    Keyword(
        "DESIGN FUNCTION",
        STEPS,
        Shape.RECORD,
        "Designs a four-bar whose link OUTPUT takes the angles of TARGET ANGLE at the inputs of POSITIONS.",
        (
            (
                _SPHERICAL,
                Field(
                    "weight",
                    Kind.NUMBER,
                    "what the transmission defect counts for against the sum of squared errors",
                    "deg^2",
                    optional=True,
                    default=0.0,
                    least=0,
                ),
            ),
        ),
        page="functions",
        terms="function generator, freudenstein, input output, steering",
    ),
    Keyword(
        "DESIGN QUICK-RETURN",
        STEPS,
        Shape.RECORD,
        "Designs the crank-rocker of least transmission defect for a swing, and an advance or a time ratio.",
        (
            (
                _SWING,
                Field("advance", Kind.NUMBER, "the forward stroke takes 180 + advance of crank travel", "deg"),
                _SPHERICAL,
                _ARC_WEIGHT,
            ),
            (
                _SWING,
                word("given", "a time ratio follows, in place of the advance", "RATIO"),
                Field("ratio", Kind.NUMBER, "the forward stroke's time over the return's", above=0),
                _SPHERICAL,
                _ARC_WEIGHT,
            ),
        ),
        page="quick-return",
        terms="time ratio, crank-rocker, oscillate, wiper, swing, shaper",
    ),
    Keyword(
        "DESIGN DRAG-LINK",
        STEPS,
        Shape.RECORD,
        "Designs the zero-mean drag-link of least transmission defect for a dimensional balance.",
        ((Field("balance", Kind.NUMBER, "(frame / crank) squared: more than 0 and less than 1", above=0),),),
        page="quick-return",
        terms="double crank, uneven rotation",
    ),
    Keyword(
        "DESIGN ZERO-MEAN",
        STEPS,
        Shape.RECORD,
        "Finds the fourth link that centres the transmission angle on 90 deg, and gives the mobility class.",
        (
            (
                *(
                    Field(link, Kind.NUMBER, "its length, or degrees of arc; . to find it", optional=True, above=0)
                    for link in _LINKS
                ),
                _SPHERICAL,
            ),
        ),
        page="quick-return",
        terms="centred transmission, fourth link",
    ),
    Keyword(
        "FOURLINK",
        STEPS,
        Shape.RECORD,
        "Both solutions of a plane, spherical or skew four-bar or slider-crank, with their rates and its travel.",
        (
            (
                choice(
                    "kind",
                    "the linkage",
                    {
                        "PLANE": "a four-bar with parallel axes",
                        "SPHERICAL": "a four-bar whose axes meet in a point",
                        "SKEW": "a four-bar with skew axes and a ball-ended coupler",
                        "SLIDER": "a plane slider-crank",
                        "SKEW-SLIDER": "a slider-crank whose slide is out of the crank's plane",
                    },
                ),
                Field(
                    "dimensions",
                    Kind.TEXT,
                    "as in a=100 b=40 c=120 d=80. a: frame, b: crank, c: coupler, d: output link, e: a SLIDER's "
                    "offset, f and g: offsets along skew axes, xi: the skew angle. None, for the deck's own four-bar",
                    optional=True,
                    repeats=True,
                ),
            ),
        ),
        page="fourlink",
        terms="spatial, 3d, universal joint, wobble plate, rssr",
    ),
)
