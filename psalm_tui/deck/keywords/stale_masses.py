"""The keyword by which a saved deck remembers that a link was reshaped after its mass was given."""

from psalm_tui.deck.keywords.schema import DYNAMICS, Field, Keyword, Kind, Shape

KEYWORDS = (
    Keyword(
        "STALE-MASSES",
        DYNAMICS,
        Shape.TABLE,
        "Rows of MASSES that are older than their link's shape. A step that reshapes a link writes them. FORCES, "
        "BALANCE and VIBRATION warn while MASSES still has such a row: give the new mass and inertia there or, if "
        "the old ones still hold, delete the row here.",
        (
            (
                Field("link", Kind.LINK, "the link that was reshaped"),
                Field("mass", Kind.NUMBER, "the mass that it had before", "mass", least=0),
                Field("inertia", Kind.NUMBER, "the inertia that it had before", "inertia", least=0),
            ),
        ),
        page="forces",
        is_added=True,
        terms="old masses, out of date",
    ),
)
