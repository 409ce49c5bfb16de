"""The form's dialogues that change the deck's shape: loops, arcs, rows, keywords and names."""

from functools import cache, partial

from psalm_tui.deck import KEYWORDS, Deck, Document
from psalm_tui.deck.building import LOOP_BLOCKS, SKETCH_BLOCKS
from psalm_tui.deck.editing import arrays, rams, values
from psalm_tui.deck.editing.dyads import DYADS, DyadTemplate, with_loop_added
from psalm_tui.deck.editing.errors import EditError
from psalm_tui.deck.editing.grids import HEAD, Place, is_typed_in_rows
from psalm_tui.deck.keywords import Keyword, Shape
from psalm_tui.formats.conversion import converted
from psalm_tui.tui.desk import Desk
from psalm_tui.tui.screens.menu import Menu, Option
from psalm_tui.tui.screens.prompt import Prompt


def _is_arc(place: Place) -> bool:
    return place.grid.name in arrays.ARRAYS and bool(place.slot.text)


def add(desk: Desk) -> None:
    place, options = desk.cursor.place, []
    grid = place.grid
    if grid.has_rows:
        words = list(values.leading_words(grid.keyword))[::-1]
        options += [
            Option(
                f"A row of {grid.name}{': ' * bool(word)}{word}", partial(_add_row, desk, word), key="r" * (not word)
            )
            for word in words or [""]
        ]
    aside = "rewrites the sketch as loop arrays" * desk.deck.has("JOINTS")
    options.append(Option("A loop", partial(_choose_dyad, desk), aside, key="l"))
    if not desk.deck.has("JOINTS") and not desk.deck.has("LOOPS"):
        sketch = partial(_add_block, desk, KEYWORDS["JOINTS"])
        options.append(Option("A sketch", sketch, "points by x and y, and the links that hold them", key="s"))
    if len(rams.drawn_points(desk.deck)) > 1:
        options.append(Option("A ram", partial(_add_ram, desk), "a cylinder and a rod between two points", key="m"))
    if _is_arc(place):
        options.append(Option("An arc", partial(_add_arc, desk), "divides this one at a new joint", key="a"))
    if not desk.deck.has("POINTS") and desk.deck.has_linkage:
        options.append(Option("A point on a link", partial(_add_block, desk, KEYWORDS["POINTS"]), key="p"))
    options.append(Option("A keyword", partial(add_keyword, desk), "a target, a step, masses...", key="k"))
    desk.push(Menu(desk, "ADD", "Add what?", options))


def _add_row(desk: Desk, word: str) -> None:
    place = desk.cursor.place
    desk.change(values.with_row_added(desk.deck.document, place, word), f"adding a row of {place.grid.name}")
    desk.cursor.go(Place(desk.cursor.place.grid, place.row + 1, int(bool(word))))


def _add_arc(desk: Desk) -> None:
    place = desk.cursor.place
    desk.change(arrays.with_arc_added(desk.deck, place.row, place.column), "adding an arc")


def _add_ram(desk: Desk, *ends: str) -> None:
    if len(ends) < 2:
        points = [point for point in rams.drawn_points(desk.deck) if point not in ends]
        options = [Option(point, partial(_add_ram, desk, *ends, point)) for point in points]
        question = f"At which point is {'the rod' if ends else 'the cylinder'} pinned?"
        desk.push(Menu(desk, "ADD A RAM", question, options, is_searched=True))
        return
    desk.change(rams.with_ram(desk.deck, *ends), "adding a ram")
    desk.cursor.go_to("POSITIONS")
    desk.say(f"The ram lies from {ends[0]} to {ends[1]}. If it drives, POSITIONS is its travel from where it is drawn.")


def _choose_dyad(desk: Desk) -> None:
    about = "On the left is the link that drives the new loop, and on the right the frame."
    options = [
        Option(dyad.name, partial(_choose_driver, desk, dyad), "", about, str(number), picture=_picture(dyad))
        for number, dyad in enumerate(DYADS, start=1)
    ]
    desk.push(Menu(desk, "ADD A LOOP", "Which dyad closes the new loop?", options))


def _picture(dyad: DyadTemplate) -> str:
    key = "o pin   O fixed pivot   ^^^ frame\n[ ] # slider   === : guide"
    return f"{' and '.join(dyad.links)}: {dyad.joints}\n{dyad.picture}\n\n{key}"


def _choose_driver(desk: Desk, dyad: DyadTemplate) -> None:
    deck = converted(desk.deck, "loops")[0]

    @cache
    def fitted(driver: str) -> Deck:
        return deck.edited(with_loop_added(deck, dyad, driver))

    def fit(driver: str) -> None:
        desk.change(fitted(driver).document, "adding a loop")
        loops = desk.deck.document.cells("LOOPS")
        desk.cursor.go_to("LENGTHS", len(loops) - 1, len(loops[-1]) - 4)
        desk.say("The new loop has trial dimensions: now type your own.")

    if not deck.has_linkage:
        fit("")
        return
    links = deck.linkage.moving_links[::-1]
    fitted(links[0])  # if it is refused, say so before asking
    options = [Option(link, partial(fit, link), deck=partial(fitted, link)) for link in links]
    desk.push(Menu(desk, "ADD A LOOP", "Which link drives it?", options))


def remove(desk: Desk) -> None:
    document, place = desk.deck.document, desk.cursor.place
    grid, row, column = place
    edits: dict[str, tuple[str, partial[Document]]] = {}
    if _is_arc(place):
        edits["a"] = f"arc {column + 1} of loop {row + 1}", partial(arrays.without_arc, document, row, column)
        edits["l"] = f"loop {row + 1}", partial(arrays.without_loop, document, row)
    if grid.has_rows and row != HEAD and grid.line and any(slot.text for slot in grid.rows[row]):
        edits["r"] = f"row {row + 1} of {grid.name}", partial(values.without_row, document, place)
    if grid.keyword.from_file and len(grid.rows) > 2:
        edits["e"] = f"every row of {grid.name}", partial(values.with_rows, document, grid, [])
    if grid.line and grid.is_known:
        edits["b"] = f"the block {grid.name}", partial(document.without, grid.name, grid.occurrence)
    if not edits:
        raise EditError("This is a default, and not in the deck." if grid.is_known else "Remove it in the text: t.")

    def cut(what: str, edit: partial[Document]) -> None:
        desk.change(edit(), f"removing {what}")
        desk.say(f"Removed {what}. u brings it back.")

    options = [
        Option(what[0].upper() + what[1:], partial(cut, what, edit), key=key) for key, (what, edit) in edits.items()
    ]
    desk.push(Menu(desk, "REMOVE", "Remove what?", options))


def add_keyword(desk: Desk) -> None:
    deck = desk.deck
    foreign = SKETCH_BLOCKS if deck.has("LOOPS") else LOOP_BLOCKS if deck.has("JOINTS") else ()
    options = [
        Option(name, partial(_add_block, desk, each), each.help.split(". ")[0].rstrip("."), each.help, "", each.section)
        for name, each in KEYWORDS.items()
        if name not in foreign
    ]
    desk.push(Menu(desk, "KEYWORDS", "Add which keyword?", options, is_searched=True))


def _add_block(desk: Desk, keyword: Keyword, word: str = "") -> None:
    """A block that may be given only once is gone to, if the form has it."""
    is_shown = any(grid.name == keyword.name for grid in desk.work.now.grids)
    if is_shown and not (keyword.repeatable or keyword.is_step):
        desk.cursor.go_to(keyword.name)
        desk.say(f"Here is {keyword.name}.{' a adds a row.' * (keyword.shape is Shape.TABLE)}", "")
    elif keyword.name in arrays.ARRAYS and not desk.deck.has("LOOPS"):
        _choose_dyad(desk)
    elif not word and (forms := values.leading_words(keyword)):
        options = [
            Option(each, partial(_add_block, desk, keyword, each), forms[each][0].help) for each in [*forms][::-1]
        ]
        desk.push(Menu(desk, "KEYWORDS", f"Which kind of {keyword.name}?", options, is_searched=True))
    else:
        rows = [values.blank_row(keyword, word)] * bool(word)
        desk.change(values.with_keyword(desk.deck, keyword, rows), f"adding {keyword.name}")
        desk.cursor.go_to(keyword.name, column=int(bool(word)))
        if is_typed_in_rows(keyword):
            desk.say("Type each row and Enter, paste rows from a spreadsheet, or press i to import a file.", "")


def rename(desk: Desk) -> None:
    place = desk.cursor.place
    if not place.slot.field.is_name or not place.slot.text:
        raise EditError("Move to the name of a point or a link first.")

    def answer(name: str) -> None:
        desk.change(values.renamed(desk.deck, place, name), f"renaming {place.slot.text}")

    desk.push(Prompt(desk, f"Rename {place.slot.text}, everywhere, to what?", place.slot.text, answer))
