"""What the terminal at the far end can show and send."""

import codecs
import locale
import os
import sys
from functools import partial

_NO_BRAILLE = ("linux", "vt", "ansi", "dumb", "cons")
_COERCED = ("C.UTF-8", "C.utf8", "UTF-8")


def is_utf8() -> bool:
    """Whether the user's locale is UTF-8. Python itself turns the C locale into one, which does not count."""
    named = [os.environ.get(name, "") for name in ("LC_ALL", "LC_CTYPE", "LANG")]
    if sys.flags.utf8_mode and named[1] in _COERCED and not os.environ.get("PYTHONUTF8"):
        del named[1]
    name = next(filter(None, named), "C")
    return "utf" in name.lower() or (name not in ("C", "POSIX") and "utf" in locale.getencoding().lower())


def has_braille() -> bool:
    """Consoles and real terminals have no such characters, whatever the locale."""
    return not os.environ.get("TERM", "").startswith(_NO_BRAILLE)


def report_mouse(is_wanted: bool) -> None:
    """Ask the terminal to send clicks and drags, or give the mouse back to it for selecting and copying."""
    if sys.__stderr__ and sys.__stderr__.isatty():
        sys.__stderr__.write("\x1b[?1002h\x1b[?1006h" if is_wanted else "\x1b[?1002l\x1b[?1006l")
        sys.__stderr__.flush()


def forgive_stray_bytes() -> None:
    """Textual reads keys as strict UTF-8, so one accented letter from a Latin-1 terminal would end the program."""
    from textual.drivers import linux_driver

    encoding = "utf-8" if is_utf8() or locale.getencoding() == "ANSI_X3.4-1968" else locale.getencoding()
    decoder = partial(codecs.getincrementaldecoder(encoding), errors="replace")
    vars(linux_driver)["getincrementaldecoder"] = lambda _: decoder
