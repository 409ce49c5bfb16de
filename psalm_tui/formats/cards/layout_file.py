"""Reading a layout from its TOML file, and refusing one that could misread cards."""

import os
import re
import tomllib
from collections.abc import Iterable, Iterator
from functools import lru_cache
from pathlib import Path
from typing import Any

from psalm_tui.deck import DeckError, Fault
from psalm_tui.deck.faults import shown, suggestion
from psalm_tui.deck.files import decode, read_bytes
from psalm_tui.formats.cards import layout as terms
from psalm_tui.formats.cards.fortran import Format, parsed_format
from psalm_tui.formats.cards.layout import CardKind, Layout, template_of
from psalm_tui.shipped import shipped_folder

DEFAULT_LAYOUT = "psalm"
_GREATEST_SETTING = 10_000
_FILE: dict[str, Any] = {"deck": {}, "arcs": {}, "codes": {}, "card": [{}]}
_DECK: dict[str, Any] = {"columns": 80, "data_columns": 72, "keyword_column": 1, "keyword_letters": 4, "tab": 8}
_DECK |= {"blanks_are_zeros": True, "comments": [""], "control": [""], "end_of_data": [""]}
_ARCS: dict[str, Any] = {"loop_factor": 100, "arc_factor": 1, "last_arc_outward": True, "closure_of_minus": "-"}
_CARD: dict[str, Any] = dict.fromkeys(("holds", "row", "head_format", "format"), "") | {"defaults": {}, "when": {}}
_CARD |= {key: [""] for key in ("keyword", "means", "head_fields", "fields")}
_KIND_NAMES = {int: "a whole number", bool: "true or false", str: "text in quotes", dict: "a table", list: "a list"}


class _LayoutError(Exception):
    """A cause, a remedy, and some text of the line at fault."""


def shipped_layouts() -> dict[str, Path]:
    return {path.stem: path for path in sorted((shipped_folder("legacy") / "layouts").glob("*.toml"))}


def layout_path(name: str | None) -> Path:
    """The file of this name, or else the shipped layout. Raises a DeckError."""
    shipped = shipped_layouts()
    if not name:
        path = shipped[DEFAULT_LAYOUT]
    elif name in shipped and not os.path.isfile(name):
        path = shipped[name]
    else:
        path = Path(name)
    if not os.path.exists(path):
        remedy = f"Give the name of a layout file, or one of {', '.join(shipped)}"
        raise DeckError(Fault(str(path), 0, "there is no such layout", remedy))
    return path


def load_layout(name: str | None = None) -> Layout:
    """Raises a DeckError."""
    path = layout_path(name)
    return _parsed(decode(read_bytes(path), str(path)), name or DEFAULT_LAYOUT, path)


@lru_cache(maxsize=8)
def _parsed(text: str, name: str, path: Path) -> Layout:
    try:
        return _layout(name, _settings(tomllib.loads(text), _FILE))
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        line = re.search(r" \(at line (\d+).*", str(error))
        cause = f"is not valid TOML: {str(error).removesuffix(line[0] if line else '')}"
        raise DeckError(Fault(str(path), int(line[1]) if line else 0, cause, "Check quotes and brackets")) from error
    except _LayoutError as error:
        cause, remedy, *near = error.args
        raise DeckError(Fault(str(path), _line_of(text, near), cause, remedy)) from error


def _line_of(text: str, near: list[str]) -> int:
    """The line reached by finding each piece of text in turn, outside comments."""
    lines = [line.split("#")[0].upper() for line in text.split("\n")]
    at = -1
    for piece in near:
        at = next((k for k in range(max(at, 0), len(lines)) if piece.upper() in lines[k]), at)
    return at + 1


def _settings(given: dict[str, Any], known: dict[str, Any]) -> dict[str, Any]:
    """A table with its defaults. A list's default shows what it holds, and a lone item will do for one."""
    settings: dict[str, Any] = {key: [] if isinstance(value, list) else value for key, value in known.items()}
    for key, value in given.items():
        if key not in known:
            raise _LayoutError(f"{shown(key)} is not a setting here", suggestion(key, known), key)
        is_list = isinstance(known[key], list)
        items = value if is_list and isinstance(value, list) else [value]
        wanted = type(known[key][0] if is_list else known[key])
        if any(type(item) is not wanted or (is_list and not item) for item in items):
            raise _LayoutError(f"{key} cannot be {shown(value)}", f"Give {_KIND_NAMES[wanted]}", key)
        if wanted is int and not 1 <= value <= _GREATEST_SETTING:
            raise _LayoutError(f"{key} cannot be {value}", f"Give a number from 1 to {_GREATEST_SETTING:,}", key)
        settings[key] = items if is_list else value
    return settings


def _layout(name: str, file: dict[str, Any]) -> Layout:
    deck = _settings(file["deck"], _DECK)
    arcs = _settings(file["arcs"], _ARCS)
    codes = {table: _codes(table, words) for table, words in file["codes"].items()}
    if deck["data_columns"] > deck["columns"]:
        raise _LayoutError("data_columns is more than columns", "Correct one of them", "data_columns")
    if min(arcs["loop_factor"], arcs["arc_factor"]) != 1 or arcs["loop_factor"] == arcs["arc_factor"]:
        raise _LayoutError("these factors give no arc a code of its own", "Make one 1, the other 10 or 100", "_factor")
    _choose("closure_of_minus", arcs["closure_of_minus"], "+-", "closure_of_minus")
    for word in codes.get("arc_types", {}):
        _choose("an arc type", word.lower(), terms.ARC_TYPES, "arc_types", word)
    kinds = tuple(_kind(_settings(card, _CARD), deck, codes) for card in file["card"])
    roles = {kind.holds for kind in kinds}
    for table in ("arc_types", "dimension") if terms.LIMITS in roles else ("arc_types",):
        if table not in codes:
            raise _LayoutError(f"[codes.{table}] is missing", "Copy it from the layout psalm")
    for role in (terms.TYPES, terms.LENGTHS):
        if role not in roles:
            raise _LayoutError(f"no card holds the {role}", f'Add a [[card]] with holds = "{role}"')
    marks = {key: tuple(map(str.upper, deck[key])) for key in ("comments", "control", "end_of_data")}
    deck = {key: value for key, value in deck.items() if key != "blanks_are_zeros"} | marks
    deck["keyword_column"] -= 1
    arcs["closure_of_minus"] = 1 if arcs["closure_of_minus"] == "+" else -1
    return Layout(name=name, codes=codes, kinds=kinds, **deck, **arcs)


def _choose(what: str, word: str, known: Iterable[str], *near: str) -> None:
    if word not in (choices := list(known)):
        raise _LayoutError(f"{what} cannot be {shown(word)}", suggestion(word, choices), *near)


def _codes(table: str, words: Any) -> dict[str, tuple[int, ...]]:
    given = words.items() if isinstance(words, dict) else [("", None)]
    codes = {word.upper(): tuple(code) if isinstance(code, list) else (code,) for word, code in given}
    numbers = [code for each in codes.values() for code in each or [None]]
    if any(type(code) is not int for code in numbers) or len(set(numbers)) < len(numbers):
        raise _LayoutError(f"[codes.{table}] is unclear", "Give each word a whole number of its own", f"codes.{table}")
    return codes


def _kind(card: dict[str, Any], deck: dict[str, Any], codes: dict[str, Any]) -> CardKind:
    if not card["keyword"] or not all(map(str.strip, card["keyword"])):
        raise _LayoutError("a [[card]] has no keyword", 'Give each one a line such as keyword = "LENGTHS"')
    name = card["keyword"][0]
    try:
        kind = CardKind(
            spellings=tuple(each.upper().strip() for each in card["keyword"]),
            holds=card["holds"],
            means=tuple(map(template_of, card["means"])),
            row=template_of(card["row"]),
            head=_format(card["head_format"], deck),
            head_fields=tuple(card["head_fields"]),
            format=_format(card["format"], deck),
            fields=tuple(card["fields"]),
            defaults=card["defaults"],
            when=card["when"],
        )
        if kind.holds:
            _choose("holds", kind.holds, terms.ROLES, "holds")
        for cause, remedy in _mismatches(kind, codes):
            raise _LayoutError(cause, remedy)
    except _LayoutError as error:
        raise _LayoutError(f"card {name}: {error.args[0]}", error.args[1], f'"{name}"', *error.args[2:]) from error
    return kind


def _format(text: str, deck: dict[str, Any]) -> Format | None:
    if not text:
        return None
    try:
        parsed = parsed_format(text, deck["blanks_are_zeros"])
    except ValueError as error:
        raise _LayoutError(f"{shown(text)} {error}", "Write it as in (10X, 2I5, 5F10.0)", text) from error
    end = max(slot.end for card in parsed.first + parsed.again for slot in card)
    if end > deck["data_columns"]:
        cause = f"{shown(text)} reaches column {end}, and data_columns is {deck['data_columns']}"
        raise _LayoutError(cause, "Correct one of them", text)
    return parsed


def _mismatches(kind: CardKind, codes: dict[str, Any]) -> Iterator[tuple[str, str]]:
    """Every field must have columns and a use, or its values would be lost in silence."""
    if bool(kind.holds) == bool(kind.means) or not all(kind.means):
        yield "it needs either holds or means", "Say which array it holds, or which native lines it means"
    if len(kind.head_fields) != (len(kind.head.slots(0)) if kind.head else 0):
        yield "head_format and head_fields differ in number", "Name each field of the keyword card once"
    needs_fields = kind.row or terms.ROLES.get(kind.holds) or (kind.means and kind.format)
    if (kind.holds in terms.ARRAYS or kind.fields) and not kind.format:
        yield "it has no format", "Give the FORMAT of its data cards"
    if needs_fields and not kind.fields:
        yield "it has no fields", "Name the values of one row of its data cards, in order"
    if kind.fields and kind.holds and not terms.ROLES[kind.holds]:
        yield f"a card that holds {kind.holds} takes no fields", "Remove them"
    named = [*kind.head_fields, *kind.fields]
    tokens = [token for template in (*kind.means, kind.row) for token in template]
    used = [*(token.field for token in tokens if token.field), *terms.ROLES.get(kind.holds, ()), *kind.when]
    conversions = (*terms.CONVERSIONS, *codes)
    for token in tokens:
        if "{" in token.text or "}" in token.text:
            yield f"{shown(token.text)} is not a field", "Write {name} or {name:conversion}, between spaces"
        if token.conversion and token.conversion not in conversions:
            remedy = suggestion(token.conversion, conversions)
            yield f"{shown(token.conversion)} is no conversion or table of codes", remedy
        if token.conversion.endswith("_arc") and all(each.conversion != "link" for each in tokens):
            yield f"{token.conversion} needs an arc to measure from", "Add a field with the conversion link"
    for name in (*used, *kind.defaults):
        if name not in named:
            yield f"there is no field {shown(name)}", suggestion(name, named, "Add it to fields or head_fields")
    for name in named:
        if name != terms.UNUSED and named.count(name) > 1:
            yield f"two fields are called {shown(name)}", "Rename one"
        is_count = name in (terms.COUNT, terms.LOOP_COUNT) and name in kind.head_fields
        if name not in (*used, terms.UNUSED) and not is_count:
            yield f"nothing uses the field {shown(name)}", f'Use it in means or row, or call it "{terms.UNUSED}"'
    on_head = list(kind.when)
    if kind.row:
        on_head += [token.field for line in kind.means for token in line if token.field]
    if stray := [name for name in on_head if name not in kind.head_fields]:
        yield f"{shown(stray[0])} must be on the keyword card", "Move it to head_fields"
    if any(type(value) not in (int, float) and value != "." for value in kind.defaults.values()):
        yield "a default is not a number", 'Give a number, or "." for the native default'
