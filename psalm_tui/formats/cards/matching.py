"""The templates backwards: finding the fields that would give a native line."""

from collections.abc import Sequence
from dataclasses import dataclass

from psalm_tui.deck import Record
from psalm_tui.deck.cells import EMPTY, number
from psalm_tui.formats.cards.keypunch import Content
from psalm_tui.formats.cards.layout import ANGLE_CONVERSIONS, NAME_CONVERSIONS, CardKind, Template, Token
from psalm_tui.formats.cards.numbering import Numbering
from psalm_tui.formats.cards.templates import datum_field, turned

Contents = dict[str, Content]


@dataclass(frozen=True)
class Given:
    """A native value, and whether it is the one that would be assumed."""

    value: Content
    is_default: bool = False


class _NoMatch(Exception):
    pass


def given_in(record: Record) -> list[Given]:
    """The record's values, in the order in which its line has them."""
    return [
        Given(value, value == field.default)
        for field in record.form
        for value in (record[field.name] if field.repeats else [record[field.name]])
    ]


def matched_fields(
    tokens: Template, given: Sequence[Given], kind: CardKind, numbering: Numbering, head: Contents
) -> Contents | None:
    """The fields with which these tokens spell these values, or None if they cannot. `head` has further fields."""
    if not all(each.is_default for each in given[len(tokens) :]):
        return None
    padded = [*given, *[Given(None, is_default=True)] * len(tokens)]
    pairs = list(zip(tokens, padded, strict=False))
    literals = [(token.text, each.value) for token, each in pairs if not token.field]
    if any(value not in (text, number(text) or text) for text, value in literals):
        return None
    try:
        fields = {token.field: _content(token, each, kind, numbering) for token, each in pairs if token.field}
    except _NoMatch:
        return None
    code = (head | fields).get(datum_field((*kind.means, kind.row)))
    pointing = next((arc.pointing for arc in numbering.firsts.values() if arc.code == code), 0.0)
    for token in tokens:
        if token.conversion in ANGLE_CONVERSIONS and isinstance(angle := fields[token.field], float):
            fields[token.field] = turned(angle, -pointing, token.conversion)
    return fields


def _content(token: Token, given: Given, kind: CardKind, numbering: Numbering) -> Content:
    value = given.value
    codes = numbering.layout.codes.get(token.conversion)
    if given.is_default and (kind.defaults.get(token.field) == EMPTY or token.conversion in NAME_CONVERSIONS):
        return None
    content: Content = None
    if codes is not None:
        content = codes.get(str(value or EMPTY), [None])[0]
    elif token.conversion in NAME_CONVERSIONS:
        content = numbering.code(token.conversion, str(value))
    elif not isinstance(value, str) or _is_text(kind, token.field):
        content = value
    if content is None:
        raise _NoMatch
    return content


def _is_text(kind: CardKind, field: str) -> bool:
    form, names = (kind.head, kind.head_fields) if field in kind.head_fields else (kind.format, kind.fields)
    slots = form.slots(0) if form else ()
    return any(slot.kind == "A" for slot, name in zip(slots, names, strict=False) if name == field)
