"""The fields of a JSON object, each checked as it is read."""

from typing import Any

from psalm_tui.deck import limits
from psalm_tui.deck.faults import shown
from psalm_tui.formats.foreign.draft import ForeignError

SAVE_AGAIN = "Correct it, or save the linkage again from pylinkage"


class JsonObject:
    """`kind` says what the object is, in messages. A missing field and a null are the same."""

    def __init__(self, values: object, kind: str) -> None:
        if not isinstance(values, dict):
            raise ForeignError(f"a {kind} is given as {shown(values)}, not as an object", SAVE_AGAIN)
        self.values: dict[str, Any] = values
        self.kind = kind
        self.name = ""  # for a message about the name itself
        self.name = self.text("id") or self.text("name")

    def error(self, complaint: str, remedy: str = SAVE_AGAIN) -> ForeignError:
        subject = f"the {self.kind} {shown(self.name)}" if self.name else f"the {self.kind}"
        return ForeignError(f"{subject} {complaint}", remedy, self.name)

    def has(self, key: str) -> bool:
        return self.values.get(key) is not None

    def _wrong(self, key: str, wanted: str) -> ForeignError:
        found = f"{shown(self.values[key])} for its {key}, which must be {wanted}" if self.has(key) else f"no {key}"
        return self.error(f"has {found}")

    def text(self, key: str) -> str:
        value = self.values.get(key)
        if isinstance(value, dict | list):
            raise self._wrong(key, "a name")
        return "" if value is None else str(value)

    def number(self, key: str, default: float | None = None) -> float:
        value = self.values[key] if self.has(key) else default
        if not _is_number(value):
            raise self._wrong(key, "a finite number")
        return float(value or 0.0)

    def length(self, key: str) -> float | None:
        if self.has(key) and self.number(key) < 0:
            raise self._wrong(key, "a length")
        return self.number(key) if self.has(key) else None

    def place(self, key: str) -> complex | None:
        """A pair [x, y]; None if it has not been worked out."""
        pair = self.entries(key)
        if not pair or None in pair:
            return None
        if len(pair) != 2 or not all(map(_is_number, pair)):
            raise self._wrong(key, "two finite numbers")
        return complex(*pair)

    def entries(self, key: str) -> list[Any]:
        if self.has(key) and not isinstance(self.values[key], list):
            raise self._wrong(key, "a list")
        found: list[Any] = self.values.get(key) or []
        if len(found) > limits.POINTS:
            raise self.error(f"has more than {limits.POINTS:,} {key}, the limit", "Split it into smaller linkages")
        return found

    def objects(self, key: str, kind: str) -> list["JsonObject"]:
        return [JsonObject(each, kind) for each in self.entries(key)]


def _is_number(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool) and abs(value) <= limits.MAGNITUDE
