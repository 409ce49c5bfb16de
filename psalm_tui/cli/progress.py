"""A progress line on standard error, and Ctrl+C as a request to stop."""

import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from psalm_tui.control import Control, Progress
from psalm_tui.report import figure, safe

_INTERVAL = 0.25  # seconds between updates
_TASK_WIDTH = 28
_BAR_WIDTH = 20


class ProgressLine:
    """One line that rewrites itself, shown only on a terminal and only once the work is slow."""

    def __init__(self) -> None:
        self._due = time.monotonic() + _INTERVAL
        self._width = 0

    def __call__(self, progress: Progress) -> None:
        if sys.stderr.isatty() and time.monotonic() >= self._due:
            bar = ("#" * round(_BAR_WIDTH * progress.fraction)).ljust(_BAR_WIDTH, ".")
            best = "" if progress.best is None else f"  best {figure(progress.best)}"
            self._write(f"{safe(progress.task)[:_TASK_WIDTH]} [{bar}] {progress.fraction:4.0%}{best}")
            self._due = time.monotonic() + _INTERVAL

    def clear(self) -> None:
        if self._width:
            self._write("")

    def _write(self, text: str) -> None:
        print(f"\r{text:<{self._width}}\r", end="", file=sys.stderr, flush=True)
        self._width = len(text)


@contextmanager
def stoppable(control: Control) -> Iterator[None]:
    """The first Ctrl+C, hang-up or SIGTERM asks the work to stop with its best so far; a second Ctrl+C ends it."""

    def ask_to_stop(number: int, frame: object) -> None:
        if control.stopped and number == signal.SIGINT:
            raise KeyboardInterrupt
        control.stop.set()

    is_main = threading.current_thread() is threading.main_thread()
    names = ("SIGINT", "SIGTERM", "SIGHUP") if is_main else ()  # no other thread may set a handler
    numbers = [getattr(signal, name) for name in names if hasattr(signal, name)]
    # Under nohup a hang-up is ignored, and must stay so.
    numbers = [n for n in numbers if n == signal.SIGINT or signal.getsignal(n) != signal.SIG_IGN]
    before = {number: signal.signal(number, ask_to_stop) for number in numbers}
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
