"""The top line: the screen, the deck, the run and the deck's faults."""

from psalm_tui.report import figure
from psalm_tui.report.text import counted
from psalm_tui.tui.lines import cropped, text_line
from psalm_tui.tui.widgets.text_lines import TextLines


class TitleBar(TextLines):
    def show_state(self, title: str) -> None:
        opened = self.app.opened
        start = f" PSALM   {title}   "
        end = f"   {'   '.join([*self._progress(), *self._verdict()])} "
        unsaved = " (unsaved)" if opened.is_unsaved else ""
        room = max(self.app.size.width - len(start + unsaved + end), 0)
        *name, gap = cropped(text_line(opened.name), room)
        self.show([[(start, ""), *name, (unsaved, ""), gap, (end, "")]])

    def _progress(self) -> list[str]:
        run = self.app.opened.run
        if not run or not run.is_running:
            return []
        best = "" if run.progress.best is None else f", best {figure(run.progress.best, 4)}"
        return [f"running {run.progress.fraction:.0%}{best}"]

    def _verdict(self) -> list[str]:
        """While the original file is shown, its own faults are the ones to count."""
        if not self.app.has_deck:
            return []
        now = self.app.opened.now
        original = self.app.opened.loaded.faults if self.app.main_screen == "original" else []
        if errors := original or now.errors:
            return [counted(len(errors), "fault").upper()]
        if now.open_loops:
            return ["DOES NOT CLOSE"]
        return ["no faults", counted(len(now.faults), "warning")] if now.faults else ["no faults"]
