"""The numbers of a linkage, apart from its topology: one design, or a batch of them."""

from dataclasses import dataclass, field

import numpy as np

from psalm_tui.linkage.model import Amount, Linkage
from psalm_tui.linkage.plane import Quantity, unit


@dataclass(frozen=True)
class Geometry:
    """Each value is a complex number that all designs share, or an array of shape (designs, 1).

    `places[link, point]` is in the link's axes; `ways[k]` is slide k's unit direction in its guide's axes.
    `amounts` are those numbers of the loads that vary, in the deck's units.
    """

    places: dict[tuple[str, str], Quantity]
    ways: tuple[Quantity, ...]
    designs: int = 1
    amounts: dict[Amount, Quantity] = field(default_factory=dict)

    @classmethod
    def of(cls, linkage: Linkage) -> "Geometry":
        places = {
            (link.name, point): np.complex128(place)
            for link in linkage.links
            for point, place in zip(link.points, link.places, strict=True)
        }
        return cls(places, tuple(np.complex128(unit(slide.direction)) for slide in linkage.slides))

    def part(self, designs: Quantity) -> "Geometry":
        """The designs chosen by a slice or an index array."""
        return Geometry(
            {key: value[designs] if np.ndim(value) else value for key, value in self.places.items()},
            tuple(way[designs] if np.ndim(way) else way for way in self.ways),
            len(np.arange(self.designs)[designs]),
            {amount: values[designs] for amount, values in self.amounts.items()},
        )
