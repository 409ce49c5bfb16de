"""Refusing, before anything is run, a --save or an --out that would replace one of the run's own inputs."""

from argparse import Namespace
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from psalm_tui.deck import DeckError
from psalm_tui.deck.files import InputFileError, refuse_to_replace
from psalm_tui.formats.loaded import Loaded


@dataclass
class InputFile:
    """A file named on the command line: its decks, each with the stem of its exports' names; or its `error`."""

    name: str
    decks: dict[str, Loaded] = field(default_factory=dict)
    error: DeckError | None = None

    @property
    def path(self) -> Path:
        return Path("/dev/stdin" if self.name == "-" else self.name)


def files_read(inputs: Sequence[InputFile], layout: str | None) -> set[Path]:
    """The decks, their tables and the layout."""
    found = {each.path for each in inputs}
    found.update(path for each in inputs for loaded in each.decks.values() for path in loaded.deck.files_read)
    return found | {Path(layout)} if layout else found


def step_file_prefix(stem: str, names: Sequence[str]) -> str:
    """A step's own file names, such as ANG.DAT, are the same for every deck, so several decks need a prefix."""
    return "" if len(names) == 1 and stem in ("deck", Path(names[0]).stem) else f"{stem}-"


def refusal(inputs: Sequence[InputFile], arguments: Namespace) -> str:
    """Why the files asked for must not be written; empty if they may be."""
    try:
        if arguments.out:
            _check_out(inputs, arguments)
    except InputFileError as error:
        return f"--out could replace {error.filename}, which this run reads. Choose another folder."
    return _save_refusal(inputs, arguments) if arguments.save else ""


def _save_refusal(inputs: Sequence[InputFile], arguments: Namespace) -> str:
    first, *others = inputs
    if others or len(first.decks) > 1:
        return "--save writes one deck, and there are several. Run them one at a time."
    for loaded in first.decks.values():
        protected = files_read(inputs, arguments.layout)
        if loaded.kind == "native":
            protected = protected - {first.path} | loaded.deck.files_read
        try:
            refuse_to_replace(arguments.save, protected)
        except InputFileError as error:
            return f"--save would replace the original {error.filename}, which this run reads. Choose another name."
    return ""


def _check_out(inputs: Sequence[InputFile], arguments: Namespace) -> None:
    # Imported here, so that a run without --out starts sooner.
    from psalm_tui.formats.exports import check_folder
    from psalm_tui.steps.fourlink import datfiles

    protected = files_read(inputs, arguments.layout)
    for each in inputs:
        for stem, loaded in each.decks.items():
            steps = loaded.deck.steps
            names = datfiles.NAMES if any(step.name.startswith("FOURLINK") for step in steps) else ()
            prefix = step_file_prefix(stem, arguments.decks)
            check_folder(arguments.out, stem, len(steps), [prefix + name for name in names], protected)
