"""From the values of a search's variables to geometry, when other dimensions are tied to them."""

from collections.abc import Sequence

import numpy as np

from psalm_tui.linkage import Dimension, Geometry, Linkage, Variation
from psalm_tui.linkage.plane import Array


class TiedVariation:
    """A `Variation` of the chosen dimensions, which takes their followers along.

    Each of `ties` is a follower, its factor, and its leader among the chosen.
    """

    def __init__(
        self, linkage: Linkage, dimensions: Sequence[Dimension], ties: Sequence[tuple[Dimension, float, Dimension]]
    ) -> None:
        count = len(dimensions)
        self.whole = Variation(linkage, [*dimensions, *(follower for follower, _, _ in ties)])
        self.values = self.whole.values[:count]
        self.resolved = self.whole.resolved[:count]
        self._leaders = [dimensions.index(leader) for _, _, leader in ties]
        self._factors = np.array([factor for _, factor, _ in ties])

    def expanded(self, values: Array) -> Array:
        """The chosen dimensions' values, and then their followers', along the last axis."""
        if not self._leaders:
            return values
        return np.concatenate([values, values[..., self._leaders] * self._factors], axis=-1)

    def geometry(self, values: Array) -> Geometry:
        return self.whole.geometry(self.expanded(values))

    def applied(self, values: Array) -> Linkage:
        return self.whole.applied(self.expanded(values))
