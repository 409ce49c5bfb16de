"""What the dialogs share."""

from typing import ClassVar

from textual.binding import Binding
from textual.screen import ModalScreen

from psalm_tui.tui.framed_screen import FramedScreen


class Dialog(FramedScreen, ModalScreen[None]):
    """While one is open, the application's own keys are off."""

    BINDINGS: ClassVar = [Binding("escape", "close", "back")]

    def action_close(self) -> None:
        self.dismiss()
