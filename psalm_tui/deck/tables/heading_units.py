"""Finding the units among the words of a heading or a title, such as "Torque (lbf ft), measured"."""

import re
from collections.abc import Collection, Iterator
from enum import Enum
from typing import NamedTuple

from psalm_tui.deck.units.spellings import is_unit


class Certainty(Enum):
    UNIT = "it is meant as a unit, whether or not we know it"
    IF_IT_FITS = "it spells a unit, but may be an ordinary word or a name: in, m, N"
    UNKNOWN_WORD = "a lone word in brackets, where a unit would stand"


class Mention(NamedTuple):
    """What may be a unit. `spellings` are the ways to take it: "in lb ft" may start with a preposition."""

    spellings: tuple[str, ...]
    certainty: Certainty


_BRACKETS = re.compile(r"[(\[{<]([^()\[\]{}<>]*)[)\]}>]( ?[/x\xd7*] ?10[0-9^]*)?")
_LOOSE_PREFIX = re.compile(r"\b(kilo|mega|centi|milli|micro|k(?= N)|[\xb5\u03bc](?= m))[ -]", re.IGNORECASE)
_WORD = re.compile(r"""[,;:=]|[^\s,;:=_]+""")
_SCALE = re.compile(
    r"[x\xd7*/eE-]{0,2}[0-9][0-9.,/^eE+\u207b\xb2\xb3-]*|[x\xd7*/]|thousands?|millions?|hundreds?|tenths?"
)
# East Asian keyboards type wide forms of brackets and letters.
_FULL_WIDTH = {0xFEE0 + code: code for code in range(0x21, 0x7F)} | {0x3010: ord("["), 0x3011: ord("]")}
_LONGEST_TEXT = 300
_MOST_WORDS = 5
_SHORTEST_WORD = 4
# These are units only where "in" or "units" announces them, or alone in brackets.
_ORDINARY = {"foot", "turn", "rev", "revolution", "second", "min", "minute", "hour", "bar", "yard", "slug", "dan", "pa"}
# Units that we cannot convert, or whose size is in doubt, and that would otherwise pass for part of a name.
_REFUSED = {"px", "pixel", "pixels", "ton", "tons", "counts", "mile", "miles", "furlong", "furlongs", "dyn", "dyne"}
_BEFORE_A_UNIT = {"in", "unit", "units", "dimensions"}
_AFTER_AN_INCH = {"from", "above", "below", "along", "about", "at", "and", "to", "measured", "relative", "absolute"}
_REMARK = re.compile(
    r"\w+(ed|al|ive|ute|ing|ward|wards|wise|ate)|[xyz+-]|target|goal|input|output|left|right|up|down|across|c?cw|acw|abs|rel"
    r"|new|old|raw|world|frame|machine|test|model|data|fit|ref|nom|avg|mean|min|max|peak|approx|exact|draft|copy|free"
    r"|crank|coupler|rocker|slider|link|point|path|tip|load|drive|cad|soll|ist|start|end|note|notes|calc|sim|meas"
    r"|hor|horiz|vert|east|north|height|lift|drop|offset|net|gross|mid|top|base|body|lid|arm|pin|out|theory|sketch"
    r"|\S*[0-9]"
)


def mentions(text: str, names: Collection[str] = (), is_title: bool = False) -> list[Mention]:
    """The units that a text may state. `names` are words, in small letters, that are known to mean something else."""
    text = _LOOSE_PREFIX.sub(r"\1", text[:_LONGEST_TEXT].translate(_FULL_WIDTH))
    found = []
    for inside, scale in _BRACKETS.findall(text):
        found += _in_brackets(f"{inside} {scale}".strip(), names, is_title)
    outside = _BRACKETS.sub(" ; ", text)
    # The physicist's x/mm, and a mark that is joined to its name: x" or angle°.
    outside = re.sub(r"^\s*([^\s/]+)\s*/", _without_stroke, outside)
    if outside.count('"') % 2 or "\xb0" in outside:
        outside = re.sub(r'(?<=[^\W\d])(?=["\xb0](?!\w))', " ", outside)
    outside = re.sub(r"(?<=[a-z])(?=(?:Mm|Cm|In|Inch|Inches|Deg|Rad)\b)", " ", outside)
    outside = re.sub(r"^([xyXY])(?=(?:mm|cm|in|ft)$)", r"\1 ", outside)
    # "x in cubits" names a unit as surely as "x (cubits)" does.
    last = re.search(r" in ([^\W\d]+s)\s*$", outside)
    if last and not is_unit(last[1]) and last[1].lower() != "axes":
        found.append(Mention((last[1],), Certainty.UNKNOWN_WORD))
    return found + list(_among_words(outside, names, is_title))


def _without_stroke(found: re.Match[str]) -> str:
    return found[0] if is_unit(found[1]) and len(found[1]) > 1 else f"{found[1]} "


def _in_brackets(text: str, names: Collection[str], is_title: bool) -> list[Mention]:
    words = text.split()
    if not words:
        return []
    if is_unit(text):
        is_name = is_title and (text.lower() in names or len(text) == 1)
        return [Mention(_spellings(words), Certainty.IF_IT_FITS if is_name else Certainty.UNIT)]
    # In a title, (40 mm) is a dimension, but (0.1 mm) is a scale.
    is_dimension = is_title and len(words) == 2 and not re.match(r"[x\xd7*]|10\^|0\.0*1$", words[0])
    if _is_scaled(words) and not is_dimension:
        return [Mention((text,), Certainty.UNIT)]
    opening = "" if words[0].lower().rstrip(".") == "rev" else "unit"  # (rev B) is a revision
    if found := list(_among_words(f"{opening} {text}", names, is_title)):
        return found
    is_point = len(text) == 1 and "A" <= text <= "Z"
    if len(words) > 1 or is_point or text.lower() in names or _REMARK.fullmatch(text.lower()):
        return []
    return [Mention((text,), Certainty.UNKNOWN_WORD)]


def _is_scaled(words: list[str]) -> bool:
    """Whether this is a multiple of a unit, such as 0.1 mm or N x1000."""
    rest = [word for word in words if not _SCALE.fullmatch(word) and word != "of"]
    if not rest:
        return bool(re.match(r"[x\xd7*] ?10|thousand|million", " ".join(words)))
    return len(rest) < len(words) and is_unit(" ".join(rest)) and rest[0].lower().rstrip(".") != "rev"


def _spellings(words: list[str]) -> tuple[str, ...]:
    starts = (1, 0) if words[0].lower() == "in" and len(words) > 1 else (0,)
    return tuple(" ".join(words[start:]) for start in starts)


def _among_words(text: str, names: Collection[str], is_title: bool) -> Iterator[Mention]:
    # A hyphen or a stop may join the parts of a unit, as in ft-lb, or a name to its unit, as in x-cm.
    parts = ([word] if is_unit(word) else re.split(r"(?<=[^\W\d])[-.]", word) for word in _WORD.findall(text))
    words = [word for part in parts for word in part if word]
    start = 0
    while start < len(words):
        ends = range(min(start + _MOST_WORDS, len(words)), start, -1)
        end = next((end for end in ends if is_unit(" ".join(words[start:end]))), start + 1)
        before = [word.lower() for word in words[:start] if word not in ":="]
        if certainty := _certainty(before, words[start:end], words[end:], names, is_title):
            yield Mention(_spellings(words[start:end]), certainty)
        start = end


def _certainty(
    before: list[str], run: list[str], after: list[str], names: Collection[str], is_title: bool
) -> Certainty | None:
    """How surely a run of words is the unit of the values below it."""
    previous = before[-1] if before else ""
    text = " ".join(run).lower()
    following = after[0].lower() if after else ";"
    is_quotient = bool(re.match(r"[^/*]{2,}[/*]", text)) and is_unit(re.split("[/*]", text)[0]) and not is_unit(text)
    if text in _REFUSED or is_quotient:
        return None if is_title and previous not in _BEFORE_A_UNIT else Certainty.UNIT
    if not is_unit(" ".join(run)) or (is_title and re.fullmatch(r"[-+]?[0-9][0-9.]*", previous) and run[0] != "in"):
        return None  # in "the 40 mm crank", it is another number's unit
    has_preposition = run[0].lower() == "in" and len(run) > 1
    if has_preposition:
        text = text.removeprefix("in ")
    is_last = following in ",;" or following in _AFTER_AN_INCH
    if has_preposition or previous in _BEFORE_A_UNIT:
        is_preposition = text == "in" and not is_last
        return None if is_preposition else _firmness(text, names, is_title)
    if text in ("rev", "revs", "turns") and len(before) == 1 and is_last and not is_title:
        return Certainty.IF_IT_FITS  # angle_rev
    if text in names or text.removesuffix("s") in _ORDINARY or (text == "in" and not is_last):
        return None
    if is_title:
        # "Path, mm" and "Path mm" state a unit, but "Gas meter", "Path of M" and "Quarter inch plate" do not.
        is_word = len(text) == 1 or text == "in" or (len(text) >= _SHORTEST_WORD and text.isalpha() and text[-1] != "s")
        is_stated = is_last and not previous[:1].isdigit() and (previous in (",", "-") or not is_word)
        return Certainty.IF_IT_FITS if is_stated else None
    return _firmness(text, names, is_title) if before or (len(text) > 1 and text != "in") else None


def _firmness(text: str, names: Collection[str], is_title: bool) -> Certainty:
    is_doubtful = is_title or len(text) == 1 or text == "in" or text in names or text.removesuffix("s") in _ORDINARY
    return Certainty.IF_IT_FITS if is_doubtful else Certainty.UNIT
