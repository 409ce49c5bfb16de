"""Ctrl+C without a traceback, even while libraries are loading."""

import os
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType

_INTERRUPTED = 130  # as in `terminal`, which is imported only once this handler is in place


@contextmanager
def quiet_interrupts() -> Iterator[None]:
    """Ctrl+C raises KeyboardInterrupt as usual, except during an import, when it ends the program at once.

    A library that is loading may turn the exception into another, or print it and carry on.
    """
    is_main = threading.current_thread() is threading.main_thread()
    if not is_main or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield
        return
    signal.signal(signal.SIGINT, _interrupt)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)


def _interrupt(number: int, frame: FrameType | None) -> None:
    while frame:
        if frame.f_code.co_filename.startswith("<frozen importlib"):
            os._exit(_INTERRUPTED)
        frame = frame.f_back
    raise KeyboardInterrupt
