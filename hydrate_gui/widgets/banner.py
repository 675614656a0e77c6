"""A strip that says what needs attention, with buttons to see to it."""

from collections.abc import Sequence

from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QWidget

from engine.model.roles import SELECTION_COLOUR
from hydrate_gui.widgets.commands import Command
from hydrate_gui.widgets.text import plain_label


class Banner(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.label = plain_label()
        self.label.setMinimumWidth(60)
        self.buttons: list[QPushButton] = []
        self._commands: Sequence[Command] = ()
        self._layout = QHBoxLayout(self)
        self._layout.setContentsMargins(8, 3, 4, 3)
        self._layout.addWidget(self.label, 1)
        self.hide()

    def show_message(self, text: str, commands: Sequence[Command] = ()) -> None:
        """An empty text hides it."""
        self.label.setText(text)
        self._commands = commands
        while len(self.buttons) < len(commands):
            button = QPushButton(autoDefault=False)
            index = len(self.buttons)
            button.clicked.connect(lambda _=False, index=index: self._commands[index].run())
            self.buttons.append(button)
            self._layout.addWidget(button)
        for index, button in enumerate(self.buttons):
            button.setVisible(index < len(commands))
            button.setText(commands[index].text if index < len(commands) else "")
        self.setVisible(bool(text))

    def paintEvent(self, event: QPaintEvent) -> None:
        colour = QColor(SELECTION_COLOUR)
        colour.setAlphaF(0.2)
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), colour)
