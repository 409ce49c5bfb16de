"""What every screen has: a title bar, a body, notes and a footer of keys."""

from typing import ClassVar

from textual import getters
from textual.app import ComposeResult
from textual.containers import Container
from textual.screen import Screen

from psalm_tui.tui.base_app import BaseApp
from psalm_tui.tui.lines import Line, wrapped
from psalm_tui.tui.widgets.key_footer import KeyFooter
from psalm_tui.tui.widgets.line_view import LineView
from psalm_tui.tui.widgets.text_lines import TextLines
from psalm_tui.tui.widgets.title_bar import TitleBar

_LEAST_WIDTH = 40
_LEAST_HEIGHT = 12


class FramedScreen(Screen[None], inherit_bindings=False):
    """A screen gives `compose_body` and `notes`, and in `update_body` follows the state of the application."""

    HELP = ""
    KEYLESS: ClassVar[dict[str, str]] = {}
    AUTO_FOCUS = ""

    app = getters.app(BaseApp)

    def compose(self) -> ComposeResult:
        yield TitleBar()
        with Container(id="body"):
            yield from self.compose_body()
            yield from self.compose_docked()
        yield TextLines(id="notes")
        yield KeyFooter()

    def compose_body(self) -> ComposeResult:
        yield from ()

    def compose_docked(self) -> ComposeResult:
        """Widgets that stand at an edge of the body."""
        yield from ()

    def update_body(self) -> None:
        """Called after every key. Each LineView redraws itself afterwards."""

    def notes(self, width: int) -> list[Line]:
        """What the cursor is on, for the lines above the footer."""
        return []

    def help_source(self) -> str:
        """Markdown about what the cursor is on."""
        return ""

    @property
    def is_typing(self) -> bool:
        """Whether keys go into a value or a text, so that the application's own keys are off."""
        return False

    def commit_typing(self) -> None:
        """Put whatever is half typed into the deck, because the application must stop."""

    def on_screen_resume(self) -> None:
        self.app.update_screen()

    def on_resize(self) -> None:
        self.app.update_screen()

    def on_state_changed(self) -> None:
        if not self.is_current:
            return
        try:
            self.update_body()
            for view in self.query(LineView):
                view.redraw()
            self.update_frame()
        except Exception as error:  # noqa: BLE001 - the user must still be able to save
            self.app.retreat(self, error)

    def update_frame(self) -> None:
        self.query_one(TitleBar).show_state(self.title or "")
        self.query_one("#notes", TextLines).show(self._notice_or_notes())
        self.query_one(KeyFooter).show_keys()

    def _notice_or_notes(self) -> list[Line]:
        width, height = self.app.size
        if width < _LEAST_WIDTH or height < _LEAST_HEIGHT:
            return wrapped("The window is too small. Make it 80 by 24.", width)
        notice = wrapped(self.app.notice.text, width, self.app.notice.role)[: height // 3]
        if notice and not (self.is_modal or self.is_typing):
            return notice
        return [*notice, *self.notes(width)[-height // 4 :]]
