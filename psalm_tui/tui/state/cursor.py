"""The slot that the form and the drawing are both about."""

from collections.abc import Callable, Iterator

from psalm_tui.deck.editing.grids import Grid, Place


class Cursor:
    """Remembers its block by keyword, so that it keeps its place through any edit.

    While it `is_commanding`, which lasts until it moves, small letters are commands even in a cell of words.
    """

    def __init__(self, grids: Callable[[], list[Grid]]) -> None:
        self._grids = grids
        self._block = ("TITLE", 0)
        self._index = self._row = self._column = 0
        self.is_commanding = False

    @property
    def place(self) -> Place:
        grids = self._grids()
        grid = next((each for each in grids if (each.name, each.occurrence) == self._block), None)
        grid = grid or grids[min(self._index, len(grids) - 1)]
        row = max(min(self._row, grid.row_numbers[-1]), grid.row_numbers[0])
        return Place(grid, row, min(self._column, len(grid.slots(row)) - 1))

    @property
    def takes_letters(self) -> bool:
        """Whether a small letter would start a name, a word or a text here."""
        field = self.place.slot.field
        return bool(field.help) and not field.is_numeric and not self.is_commanding

    def go(self, place: Place) -> None:
        self._block = (place.grid.name, place.grid.occurrence)
        self._index = self._grids().index(place.grid)
        self._row, self._column = place.row, place.column
        self.is_commanding = False

    def go_to(self, name: str, row: int = 0, column: int = 0) -> None:
        """To the last block with this keyword, if there is one."""
        for grid in self._grids():
            if grid.name == name:
                self.go(Place(grid, row, column))

    def go_to_linkage(self) -> None:
        """To the linkage's first dimension; if there is no linkage, to the task's first number."""
        numbers = (place for place in self.places() if place.slot.field.is_numeric and place.grid.name != "PSALM")
        if first := next(numbers, None):
            self.go(first)
        self.go_to("JOINTS", column=1)
        self.go_to("LENGTHS")

    def places(self) -> Iterator[Place]:
        for grid in self._grids():
            yield from grid.places

    def step(self, steps: int, wanted: Callable[[Place], bool] = lambda place: True) -> None:
        """To the next or the previous of the wanted slots, in reading order, going round at the ends."""
        here = self.place
        places = [place for place in self.places() if place == here or wanted(place)]
        self.go(places[(places.index(here) + steps) % len(places)])

    def move_down(self, count: int) -> None:
        """A short row on the way does not make it forget its column."""
        rows = [(grid, row) for grid in self._grids() for row in grid.row_numbers]
        index = min(max(rows.index(self.place[:2]) + count, 0), len(rows) - 1)
        self.go(Place(*rows[index], self._column))

    def move_right(self, count: int) -> None:
        grid, row, column = self.place
        self.go(Place(grid, row, min(max(column + count, 0), len(grid.slots(row)) - 1)))
