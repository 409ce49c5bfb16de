"""What the commands share: exit statuses, the standard streams and the terminal's width."""

import io
import os
import shutil
import sys
import textwrap
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import TextIO

DONE = 0
FAILED = 1
BAD_INPUT = 2
INTERRUPTED = 130  # what a shell reports after Ctrl+C

_NARROWEST = 60  # columns that a listing needs
_PRINTER_WIDTH = 80


class OutputError(RuntimeError):
    """Standard output cannot be written."""


def prepare_streams() -> None:
    """Stand in for a stream that is closed, and let no character stop a listing."""
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, name) is None:
            setattr(sys, name, os.fdopen(os.open(os.devnull, os.O_RDWR), mode))
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")


@contextmanager
def _writing(stream: TextIO) -> Iterator[None]:
    """When the reader (head, less) has seen enough, the work goes on: its files and exit status still count."""
    try:
        yield
        stream.flush()
    except OSError as error:
        # Python would complain again when it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        if stream is sys.stdout and not isinstance(error, BrokenPipeError):
            raise OutputError(cannot_write("standard output", error)) from error


def width() -> int:
    """The terminal's width, or a line printer's 80 columns in a pipe."""
    return max(shutil.get_terminal_size().columns, _NARROWEST) if sys.stdout.isatty() else _PRINTER_WIDTH


def printable(text: str) -> str:
    """One line, without the control characters that would drive a terminal."""
    return text if text.isprintable() else "".join(c if c.isprintable() else "?" for c in text)


def say(message: object) -> None:
    """A message on standard error, one line each in a log and wrapped on a terminal."""
    for line in str(message).split("\n"):
        text = printable(line)
        if sys.stderr.isatty() and not text.startswith(" "):
            columns = shutil.get_terminal_size().columns
            text = textwrap.fill(text, columns, subsequent_indent="    ", break_on_hyphens=False)
        with _writing(sys.stderr):
            print(text, file=sys.stderr)


def show(lines: Iterable[str], ascii_only: bool = False) -> None:
    """Lines of results on standard output."""
    with _writing(sys.stdout):
        for line in map(printable, lines):
            sys.stdout.write(f"{line.encode('ascii', 'replace').decode() if ascii_only else line}\n")


def show_pieces(pieces: Iterable[str]) -> None:
    """One long line."""
    with _writing(sys.stdout):
        sys.stdout.writelines(map(printable, pieces))
        sys.stdout.write("\n")


def show_file(text: str) -> None:
    """A file's text on standard output, in UTF-8 whatever the locale."""
    with _writing(sys.stdout):
        sys.stdout.buffer.write(text.encode())


def cannot_write(path: object, error: OSError) -> str:
    return f"{path}: cannot be written: {(error.strerror or str(error)).lower()}. Choose another place."
