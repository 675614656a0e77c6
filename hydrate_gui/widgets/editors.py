"""Editors of single settings. Each shows a value, and calls back when the user has given a new one."""

import math
import re
import textwrap
from collections.abc import Callable, Mapping
from typing import Any, Protocol

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QColor, QKeyEvent, QWheelEvent
from PySide6.QtWidgets import QCheckBox, QColorDialog, QComboBox, QLineEdit, QPushButton, QVBoxLayout, QWidget

from engine.errors import InputError
from hydrate_gui.widgets.text import swatch

Commit = Callable[[Any], object]
_TICK_CHARACTERS = 28


class Editor(Protocol):
    def show_value(self, value: Any) -> None: ...


def read_number(text: str) -> float | None:
    """Either decimal mark is accepted, unless the comma might group thousands. Blank is None."""
    text = text.strip().replace("−", "-")
    if re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}", text):
        raise InputError(f"{text} is ambiguous. Type {text.replace(',', '')} or {text.replace(',', '.')}.")
    try:
        number = float(text.replace(",", ".")) if text else None
    except ValueError:
        number = math.nan
    if number is not None and not math.isfinite(number):
        raise InputError(f"{text!r} is not a number.")
    return number


class TextEdit(QLineEdit):
    def __init__(self, commit: Commit, blank: str = "") -> None:
        super().__init__(placeholderText=blank)
        self._commit, self._shown = commit, ""
        self.setMinimumWidth(50)
        self.editingFinished.connect(self._finish)

    def show_value(self, value: Any) -> None:
        self._shown = "" if value is None else f"{value:.10g}" if isinstance(value, float) else str(value)
        if not self.isModified() and self.text() != self._shown:  # never under the user's fingers
            self.setText(self._shown)
            self.setCursorPosition(0)

    def _finish(self) -> None:
        self.setModified(False)
        if self.text() != self._shown:
            self._commit(self.text())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self.isModified():
            self.setText(self._shown)
        else:
            super().keyPressEvent(event)


class NumberEdit(TextEdit):
    """Arrow keys, and the wheel while it has the focus, step the value. It commits text, for the form to read."""

    def __init__(self, commit: Commit, step: float | None, blank: str = "") -> None:
        super().__init__(commit, blank)
        self._step = step

    def _nudge(self, direction: int) -> None:
        try:
            value = read_number(self.text())
        except InputError:
            return
        if value is not None:
            step = self._step or 10 ** math.floor(math.log10(abs(value) or 1.0) - 1)
            self.setText(f"{value + direction * step:.10g}")
            self._finish()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down):
            self._nudge(1 if event.key() == Qt.Key.Key_Up else -1)
        else:
            super().keyPressEvent(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        if self.hasFocus() and event.angleDelta().y():
            self._nudge(1 if event.angleDelta().y() > 0 else -1)
        else:
            event.ignore()


class Choice(QComboBox):
    def __init__(self, commit: Commit, options: Callable[[], Mapping[Any, str]]) -> None:
        super().__init__()
        self._options = options
        self._listed: dict[Any, str] = {}
        self.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.setMinimumContentsLength(5)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.currentIndexChanged.connect(lambda index: commit(list(self._listed)[index]))

    def show_value(self, value: Any) -> None:
        options = dict(self._options())
        options.setdefault(value, "(missing)")
        with QSignalBlocker(self):
            if list(options.items()) != list(self._listed.items()):
                self._listed = options
                self.clear()
                self.addItems(list(options.values()))
                self.view().setMinimumWidth(self.view().sizeHintForColumn(0) + 30)
            self.setCurrentIndex(list(options).index(value))

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # scrolling the form must not change it


class Tick(QCheckBox):
    def __init__(self, commit: Commit, label: str) -> None:
        super().__init__(textwrap.fill(label, _TICK_CHARACTERS))  # Qt will not wrap it, and the dock would clip it
        self.clicked.connect(lambda: commit(self.isChecked()))

    def show_value(self, value: Any) -> None:
        self.setChecked(bool(value))


class Ticks(QWidget):
    """Any number of a list of options."""

    def __init__(self, commit: Commit, options: tuple[str, ...]) -> None:
        super().__init__()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(8, 0, 0, 0)
        layout.setSpacing(0)
        self.ticks = {option: Tick(lambda _: commit(self._ticked()), option) for option in options}
        for tick in self.ticks.values():
            layout.addWidget(tick)

    def _ticked(self) -> tuple[str, ...]:
        return tuple(option for option, tick in self.ticks.items() if tick.isChecked())

    def show_value(self, value: Any) -> None:
        for option, tick in self.ticks.items():
            tick.show_value(option in value)


class ColourButton(QPushButton):
    def __init__(self, commit: Commit) -> None:
        super().__init__()
        self._commit = commit
        self.clicked.connect(self._choose)

    def show_value(self, value: Any) -> None:
        if value != self.text():
            self.setText(value)
            self.setIcon(swatch(value))

    def _choose(self) -> None:
        colour = QColorDialog.getColor(QColor(self.text()), self.window())
        if colour.isValid():
            self._commit(colour.name())
