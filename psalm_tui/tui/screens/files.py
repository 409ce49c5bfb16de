"""Opening, saving and leaving, without ever losing work or a file unasked."""

import os
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import partial
from pathlib import Path

from psalm_tui.deck import Deck, Document
from psalm_tui.deck.editing.errors import EditError
from psalm_tui.deck.files import InputFileError, is_pipe_or_device, refuse_to_replace
from psalm_tui.formats.loaded import Loaded
from psalm_tui.formats.loading import load
from psalm_tui.tui.desk import Desk
from psalm_tui.tui.lines import counted
from psalm_tui.tui.screens.menu import Menu, Option, confirm
from psalm_tui.tui.screens.prompt import PathPrompt
from psalm_tui.tui.store import Rescued
from psalm_tui.tui.workspace import Workspace, fingerprint

Action = Callable[[], object]
SUFFIX = ".psalm"


def written(path: Path, write: Callable[[Path], object]) -> None:
    if os.path.isfile(path) and not os.access(path, os.W_OK):  # plainer than the write's own refusal
        raise EditError(f"{path} is read-only. Choose another name.")
    if is_pipe_or_device(path):
        raise EditError(f"{path} is a pipe or a device, not an ordinary file. Choose another name.")
    try:
        write(path)
    except InputFileError as error:
        raise EditError(f"That could replace {error.filename}, which was read. Choose another name.") from error
    except OSError as error:
        reason = (error.strerror or str(error)).lower()
        raise EditError(f"Cannot write {path}: {reason}. Choose another place.") from error


def ask_target(desk: Desk, question: str, name: str, write: Callable[[Path], object], inputs: Iterable[Path]) -> None:
    """Ask where to write a file, and ask again before replacing one. None of the `inputs` may be replaced."""

    def chosen(path: Path) -> None:
        path = path if path.suffix or os.path.exists(path) else path.with_suffix(Path(name).suffix)
        if os.path.isfile(os.path.realpath(path)):
            written(path, partial(refuse_to_replace, inputs=inputs))
            confirm(desk, f"{path} exists already.", "Replace it", partial(written, path, write))
        else:
            written(path, write)

    desk.push(PathPrompt(desk, question, name, chosen))


def save(desk: Desk, then: Action = lambda: None) -> None:
    work = desk.work
    if not work.path or (os.path.exists(work.path) and not os.access(work.path, os.W_OK)):
        save_as(desk, then)
        return
    write = partial(written, work.path, partial(_save, desk, then))
    if fingerprint(work.path) == work.on_disk or not os.path.exists(work.path):
        write()
        return
    options = [
        Option("Save mine under another name", partial(save_as, desk, then), key="a"),
        Option("Replace it with mine", write, key="r"),
        Option("Load it in place of mine", partial(_reload, desk, work.path), "u brings mine back", key="l"),
    ]
    desk.push(Menu(desk, "SAVE", f"{work.path} has changed on disk since it was opened.", options))


def save_as(desk: Desk, then: Action = lambda: None) -> None:
    name = str(desk.work.path or Path(desk.work.name).stem + SUFFIX)
    ask_target(desk, "Save the deck as", name, partial(_save, desk, then), desk.work.files_read)


def _save(desk: Desk, then: Action, path: Path) -> None:
    desk.work.save(path)
    desk.store.remember(path)
    faults = desk.work.now.errors
    desk.say(f"Saved {path}" + f", with {counted(len(faults), 'fault')}" * bool(faults) + ".")
    then()


def _reload(desk: Desk, path: Path) -> None:
    on_disk, loaded = fingerprint(path), load(path, desk.layout, may_be_pipe=False)[0]
    if loaded.kind != "native":
        raise EditError(f"{path} is no longer a native deck. Save yours under another name.")
    desk.change(loaded.deck.document, f"loading {path.name}")
    desk.work.on_disk, desk.work.saved_text = on_disk, loaded.deck.text


def when_safe(desk: Desk, action: Action) -> None:
    """Do something that ends the work on this deck, once the user has said what becomes of it."""
    name, job = desk.work.name, desk.job

    def adopt_and_save() -> None:
        desk.change((desk.unadopted or desk.deck).document, "adopting the result")
        desk.is_adopted = True
        save(desk, action)

    is_searching = bool(job and job.is_running and job.history)
    reasons = [f"{name} has unsaved changes."] * desk.work.is_unsaved
    reasons += ["The linkage that the run found has not been adopted."] * bool(desk.unadopted)
    reasons += ["A search is still running."] * is_searching
    if not reasons:
        action()
        return
    options = [Option("Save the deck", partial(save, desk, action), key="s")] * desk.work.is_unsaved
    if job and desk.unadopted and job.run.given.text == desk.deck.text:
        options.append(Option("Adopt that linkage and save the deck", adopt_and_save, key="a"))
    options += [Option("Go back", lambda: None, key="b"), Option("Discard the work", action, key="d")]
    desk.push(Menu(desk, "UNSAVED WORK", " ".join(reasons), options))


def leave(desk: Desk) -> None:
    when_safe(desk, lambda: setattr(desk, "is_leaving", True))


def open_new(desk: Desk, text: str, name: str, folder: Path = Path()) -> None:
    """A deck that has no file of its own yet."""
    desk.open(Workspace(Loaded(Deck(text, name, folder)), name))


def open_file(desk: Desk, path: Path) -> None:
    """Open any readable file and start its run. Raises a DeckError."""
    on_disk, jobs = fingerprint(path), load(path, desk.layout, may_be_pipe=False)
    desk.store.remember(path)
    if len(jobs) == 1:
        _open_job(desk, jobs[0], path.name, path, on_disk)
        return
    options = []
    for number, job in enumerate(jobs, start=1):
        action = partial(_open_job, desk, job, f"{path.stem}-{number}{path.suffix}", None, "")
        count = len(job.faults or job.deck.faults)
        faults = counted(count, "fault") * bool(count)
        options.append(Option(f"{number}  {job.deck.title or 'no title'}", action, faults, deck=job.deck))
    desk.push(Menu(desk, "JOBS", f"{path.name} holds {len(jobs)} jobs. Which one?", options))


def _open_job(desk: Desk, loaded: Loaded, name: str, path: Path | None, on_disk: str) -> None:
    desk.open(Workspace(loaded, name, path if loaded.kind == "native" else None, on_disk))
    if desk.work.now.errors:
        desk.cursor.go(desk.work.now.placed_faults[0][0])
    else:
        desk.start_run()
    if loaded.images or loaded.notes:
        desk.show("original")


def recovery_options(desk: Desk, path: Path | None = None) -> list[Option]:
    """The ways to take up work that was left unsaved: on any deck, or on the one at `path`."""
    options = []
    for file, work in desk.store.abandoned().items():
        if not path or (work.path and Path(work.path).resolve() == path.resolve()):
            texts = {"unsaved edits": work.edited * (work.edited != work.saved), "best result so far": work.best}
            for what in filter(texts.get, texts):
                action = partial(when_safe, desk, partial(_recover, desk, file, work, texts[what]))
                options.append(Option(f"{work.name}: {what}", action, deck=Deck(texts[what], folder=Path(work.folder))))
            options.append(Option(f"{work.name}: discard them", partial(_discard, desk, file, work)))
    return options


def _recover(desk: Desk, file: Path, work: Rescued, text: str) -> None:
    deck = Deck(work.saved, work.path or work.name, Path(work.folder))
    desk.open(Workspace(Loaded(deck), work.name, Path(work.path) if work.path else None, work.on_disk))
    desk.change(Document(work.edited), "the recovered edits")
    hint = ""
    if work.best:
        desk.change(Document(work.best), "the recovered result")
        hint = " u goes back to the deck before the run."
    if work.best and text != work.best:
        desk.work.undo()
        hint = " y brings in the best result of its run."
    with suppress(OSError):  # the old file stays unless this process has made its own
        desk.rescue()
        desk.store.forget(file)
    desk.say(f"Recovered, but not saved yet.{hint}")


def _discard(desk: Desk, file: Path, work: Rescued) -> None:
    forget = partial(written, file, desk.store.forget)
    confirm(desk, f"The unsaved work on {work.name} will be lost.", "Discard it", forget)
