"""The files that psalm convert reads, and the name under which each deck is written."""

import os
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from psalm_tui.deck import DeckError, Fault
from psalm_tui.formats.naming import claim_name


@dataclass(frozen=True)
class Source:
    """`relative` is the file's place below the folder that was named, or else its own name."""

    name: str
    relative: Path
    is_from_folder: bool = False


def sources_of(names: Sequence[str], output: str, layout: str | None) -> list[Source]:
    """Each file named, and every file below each folder but hidden ones, the layout and the output."""
    sources = []
    excluded = {os.path.realpath(each) for each in (output, layout) if each}
    for name in dict.fromkeys(names):
        if not os.path.isdir(name):
            sources.append(Source(name, Path("deck" if name == "-" else Path(name).name or "deck")))
            continue
        found = _files_below(name, excluded)
        if not found:
            raise DeckError(Fault(name, 0, "has no files in it", "Check the folder's name"))
        sources += [Source(str(path), path.relative_to(name), is_from_folder=True) for path in found]
    return sources


def _files_below(top: str, excluded: set[str]) -> list[Path]:
    """In order of name. A broken link counts, so that it is reported."""

    def wanted(folder: str, names: list[str]) -> list[str]:
        visible = [name for name in sorted(names) if not name.startswith(".")]
        return [name for name in visible if os.path.realpath(Path(folder, name)) not in excluded]

    found = []
    for folder, inner, files in os.walk(top):
        inner[:] = wanted(folder, inner)
        paths = [Path(folder, name) for name in wanted(folder, files)]
        found += [path for path in paths if path.is_file() or not path.exists()]
    return found


class Destinations:
    """Gives each deck a file of its own, and none that exists unless `force` allows it."""

    def __init__(self, sources: Sequence[Source], output: str, is_cards: bool, force: bool) -> None:
        self.output = output
        self.is_cards = is_cards
        self.force = force
        self.is_batch = len(sources) > 1 or sources[0].is_from_folder
        self._stems = Counter(str(source.relative.with_suffix("")).lower() for source in sources)
        self._inputs = {os.path.realpath(source.name) for source in sources}
        self._taken: set[str] = set()

    def of(self, source: Source, job: int, jobs: int) -> Path | None:
        """The file for a job, counted from 0, or None for standard output. Raises a DeckError."""
        if self.output == "-":
            if (self.is_batch or jobs > 1) and not self.is_cards:
                raise DeckError(Fault("-o -", 0, "takes one deck, and there are several", "Give -o a folder"))
            return None
        wanted = self._wanted(source, f"-{job + 1}" if jobs > 1 else "")
        target = Path(claim_name(str(wanted.with_suffix("")), self._taken, wanted.suffix))
        if os.path.realpath(target) in self._inputs - {os.path.realpath(source.name)}:
            raise DeckError(Fault(str(target), 0, "is another of the files to convert", "Write to another folder"))
        if (os.path.isfile(target) or os.path.isdir(target)) and not self.force:
            remedy = "Add --force to replace it, or choose another name"
            raise DeckError(Fault(str(target), 0, "exists already", remedy))
        return target

    def _wanted(self, source: Source, number: str) -> Path:
        output = Path(self.output)
        is_folder = (
            self.is_batch or os.path.isdir(output) or self.output.endswith("/") or (number and not output.suffix)
        )
        if not is_folder:
            return output.with_stem(output.stem + number)
        # DECK.001 and DECK.002 must not both become DECK.psalm.
        stem = source.relative.with_suffix("")
        name = stem.name if self._stems[str(stem).lower()] == 1 else source.relative.name.replace(".", "-")
        return output / stem.parent / f"{name}{number}{'.cards' if self.is_cards else '.psalm'}"
