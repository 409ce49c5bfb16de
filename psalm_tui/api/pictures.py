"""A deck's linkage as a picture for a notebook."""

from psalm_tui.deck import Deck


def picture_of(deck: Deck) -> str | None:
    """The linkage as one SVG element, with the paths of its points. None if it closes at none of its positions."""
    from psalm_tui.formats.svg import drawing_svg  # only notebooks need these
    from psalm_tui.steps.planar.drawing import drawing_of

    if deck.faults or not deck.has_linkage:
        return None
    motion = deck.mechanism.move(deck.inputs)
    if not motion.closes.any():
        return None
    svg = drawing_svg(drawing_of(deck, motion))
    return svg[svg.index("<svg") :]
