"""What is kept from one start to the next: the recent files, and work that was not saved."""

import fcntl
import json
import os
import time
from contextlib import suppress
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import IO

from psalm_tui.deck.files import write_atomically

_MOST_RECENT = 8


@dataclass(frozen=True)
class Rescued:
    """`edited` is the deck as it stood, and `best` the one that a run had found, if any. See also `OpenDeck`."""

    name: str
    path: str
    folder: str
    on_disk: str
    saved: str
    edited: str
    best: str


def state_folder() -> Path:
    return Path(os.environ.get("XDG_STATE_HOME") or os.path.expanduser("~/.local/state")) / "psalm-tui"


class Store:
    """Each process rescues into a file of its own, and holds a lock so that no other process offers it."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._file = folder / f"rescue-{time.time_ns()}-{os.getpid()}.json"
        self._lock: IO[str] | None = None
        self._kept: Rescued | None = None

    def recent(self) -> list[Path]:
        try:
            names = os.fsdecode((self.folder / "recent").read_bytes()).splitlines()
        except OSError:
            return []
        return [Path(name) for name in names if os.path.isfile(name)]

    def remember(self, path: Path) -> None:
        paths = list(dict.fromkeys([path.resolve(), *self.recent()]))[:_MOST_RECENT]
        with suppress(OSError):  # the list is only a convenience
            self.folder.mkdir(0o700, parents=True, exist_ok=True)
            write_atomically(self.folder / "recent", os.fsencode("\n".join(map(str, paths))))

    def keep(self, work: Rescued | None) -> None:
        """Make this all that this process has to rescue. Raises OSError."""
        if work == self._kept:
            return
        if work is None:
            self.forget(self._file)
            if self._lock:
                self._lock.close()
                self._lock = None
        else:
            if not self._lock:
                self.folder.mkdir(0o700, parents=True, exist_ok=True)
                self._lock = self._file.with_suffix(".lock").open("w")
                with suppress(OSError):  # a network file system may have no locks
                    fcntl.flock(self._lock, fcntl.LOCK_EX)
            write_atomically(self._file, json.dumps(asdict(work)))
        self._kept = work

    def close(self) -> None:
        if self._lock:
            self._lock.close()

    def forget(self, file: Path) -> None:
        for each in (file, file.with_suffix(".lock")):
            each.unlink(missing_ok=True)

    def abandoned(self) -> dict[Path, Rescued]:
        """The work of processes that ended without saving it, the latest first."""
        found = {}
        for file in sorted(self.folder.glob("rescue-*.json"), reverse=True):
            with suppress(OSError, ValueError, TypeError):
                if file != self._file and not _is_locked(file.with_suffix(".lock")):
                    found[file] = Rescued(
                        **{key: str(text) for key, text in dict(json.loads(file.read_text())).items()}
                    )
        return found


def _is_locked(path: Path) -> bool:
    try:
        with path.open("r+") as file:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        return isinstance(error, BlockingIOError)
    return False
