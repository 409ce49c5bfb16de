"""Which of a deck's faults to tell: one cause in place of the many faults that follow from it."""

from psalm_tui.deck.content import Content
from psalm_tui.deck.faults import Fault, shown
from psalm_tui.deck.keywords import SPELLINGS, Shape
from psalm_tui.deck.reading.blocks import OPENERS, spelling_of
from psalm_tui.deck.reading.line_kinds import reads_as_block

_MOST_FAULTS = 200
"""More than anyone reads: the rest are only counted."""
# A file with more than a few faults, and fewer sound blocks than any deck has, is something else.
_FEW_FAULTS = 5
_FEWEST_BLOCKS = 3


def root_causes(content: Content) -> list[Fault]:
    """The faults among the diagnostics, in the order of the lines."""
    found = list(dict.fromkeys(fault for fault in content.diagnostics if not fault.is_warning))
    if not found:
        return []
    if _is_no_deck(content, found):
        first = content.document.blocks[0]
        cause = f"{shown(first.spelling)} is not a keyword, and this file does not look like a deck"
        remedy = "Check that it is the right file. A table is named in a deck, after FROM; a layout, after --layout"
        return [Fault(content.source, first.first.line, cause, remedy)]
    found = sorted(_with_indents_blamed(content, found), key=lambda fault: fault.line)
    if len(found) > _MOST_FAULTS:
        cause = f"there are {len(found) - _MOST_FAULTS} more faults"
        found[_MOST_FAULTS:] = [Fault(content.source, 0, cause, "Check that this is the right file")]
    return found


def _is_no_deck(content: Content, faults: list[Fault]) -> bool:
    blocks = content.document.blocks
    if not blocks or not blocks[0].is_misspelt:
        return False
    sound = {entry.name for entry in content.entries if entry.is_sound and entry.keyword.shape is not Shape.TEXT}
    if len(faults) > _FEW_FAULTS:
        return len(sound) < _FEWEST_BLOCKS
    return not any(block.keyword or block.spelling.upper().split()[0] in OPENERS for block in blocks)


def _with_indents_blamed(content: Content, faults: list[Fault]) -> list[Fault]:
    """A row that would make a sound start of a block, and is at fault or leaves that block missing, was meant so."""
    lines = {fault.line for fault in faults if fault.source == content.source}
    missing = {fault.keyword for fault in faults if not content.has(fault.keyword)}
    blamed = []
    explained: set[int] = set()
    meant: set[str] = set()
    for block in content.document.blocks:
        is_astray = False
        for row in block.rows if block.keyword else ():
            spelling = spelling_of(row.cells)
            keyword = SPELLINGS.get(spelling)
            is_suspect = keyword and (is_astray or row.line in lines or keyword.name in missing)
            if keyword and is_suspect and reads_as_block(keyword, row.cells[len(spelling.split()) :]):
                cause = f"this line is indented, so {shown(spelling)} is read as a value of {block.name}"
                blamed.append(Fault(content.source, row.line, cause, "Remove the indent", block.name))
                meant.add(keyword.name)
                is_astray = True
            if is_astray:
                explained.add(row.line)
    kept = [each for each in faults if each.line not in explained or each.source != content.source]
    return blamed + [each for each in kept if each.keyword not in meant & missing]
