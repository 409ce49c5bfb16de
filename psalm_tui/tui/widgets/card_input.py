"""A card being corrected."""

from textual import events

from psalm_tui.tui.widgets.line_input import LineInput


class CardInput(LineInput):
    """Columns matter on a card, so a character takes the place of the one under the cursor, and nothing shifts."""

    def on_resize(self) -> None:
        """Column 1 stands under the ruler's first, wherever the cursor has been."""
        self.call_after_refresh(self.scroll_to, x=0, animate=False, immediate=True, force=True)

    def on_key(self, event: events.Key) -> None:
        column = self.cursor_position
        if event.is_printable and event.character:
            self.replace(event.character, column, column + 1)
        elif event.key == "delete":
            self.replace(" ", column, column + 1)
        elif event.key == "backspace" and column:
            self.replace(" ", column - 1, column)
            self.cursor_position = column - 1
        else:
            return
        event.stop()
        event.prevent_default()
