"""Limits on what is read: far above real use, and low enough that a slip is refused at once."""

FILE_BYTES = 20_000_000
LINES = 1_000_000
CARDS = 100_000
VALUES = 1_000_000
"""In one deck, and so in one range or repeat."""
LOOPS = 100
POINTS = 2_000
POINT_POSITIONS = 15_000_000
"""Points x positions, over all of a deck's steps. Each takes about 100 bytes, and a run must fit in 2 GB."""
POINTS_A_LINK = 3
"""A moving link's motion and forces take the memory of so many points."""
MAGNITUDE = 1e15
FAULTS = 500
"""With so many it is not a deck at all, and nothing is gained by finding more."""
