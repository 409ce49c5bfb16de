"""JSON from typed results: a dataclass's fields are its keys, so the two cannot drift apart."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import fields, is_dataclass
from typing import Any

import numpy as np

from psalm_tui.linkage.lookup import ByName

NOT_IN_JSON = {"key": None}
"""The metadata of a field that only Python and the report see."""
OPTIONAL_KEY = {"optional": True}
"""The metadata of a field whose key is left out when it is None."""
_ROWS_A_PIECE = 10_000


def json_key(key: str) -> dict[str, str]:
    """The metadata of a field whose key cannot be its name, such as "from"."""
    return {"key": key}


def keyed(value: Any) -> Any:
    """The value with each dataclass in it as a dict of its JSON keys. Series stay arrays."""
    if is_dataclass(value) and not isinstance(value, type):
        keys: dict[str, Any] = ByName({})
        for each in fields(value):
            key = each.metadata.get("key", each.name)
            content = getattr(value, each.name)
            if key and not (content is None and each.metadata.get("optional")):
                keys[key] = keyed(content)
        return keys
    if isinstance(value, Mapping):
        return ByName({key: keyed(each) for key, each in value.items()})
    if type(value) in (list, tuple):
        return type(value)(keyed(each) for each in value)
    return value


def explain_wrong_keys(value: Any) -> Any:
    """The value, in which each dict that is part of the JSON now answers a wrong key with the right ones."""
    if is_dataclass(value) and not isinstance(value, type):
        for each in fields(value):
            if each.metadata.get("key", each.name):
                object.__setattr__(value, each.name, explain_wrong_keys(getattr(value, each.name)))
    elif type(value) is dict:
        return ByName({key: explain_wrong_keys(each) for key, each in value.items()})
    elif type(value) in (list, tuple):
        return type(value)(map(explain_wrong_keys, value))
    return value


def json_pieces(value: Any) -> Iterator[str]:
    """The JSON text of `plain(value)`, in pieces, so that long series are never all in memory as lists or text."""
    if isinstance(value, Mapping):
        yield "{"
        for index, (key, each) in enumerate(value.items()):
            yield f"{', ' if index else ''}{json.dumps(str(key))}: "
            yield from json_pieces(each)
        yield "}"
    elif isinstance(value, list | tuple):
        yield "["
        for index, each in enumerate(value):
            yield ", " if index else ""
            yield from json_pieces(each)
        yield "]"
    elif isinstance(value, np.ndarray) and value.ndim:
        yield "["
        for start in range(0, len(value), _ROWS_A_PIECE):
            yield ", " if start else ""
            yield json.dumps(plain(value[start : start + _ROWS_A_PIECE]), allow_nan=False)[1:-1]
        yield "]"
    else:
        yield json.dumps(plain(value), allow_nan=False)


def plain(value: Any) -> Any:
    """The value as plain dicts, lists, numbers and text, with None for a number that is not finite."""
    if isinstance(value, Mapping):
        return {key: plain(each) for key, each in value.items()}
    if isinstance(value, np.ndarray):
        if value.dtype.kind == "f" and not np.isfinite(value).all():
            value = np.where(np.isfinite(value), value.astype(object), np.array(None))
        return value.tolist()
    if isinstance(value, list | tuple):
        return [plain(each) for each in value]
    if isinstance(value, float | np.floating):
        return float(value) if np.isfinite(value) else None
    return value.item() if isinstance(value, np.generic) else value
