"""An editable table of small values, such as temperature readings. Rows can be pasted from a spreadsheet."""

from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QApplication, QHeaderView, QTableWidget, QTableWidgetItem

from engine.errors import InputError
from engine.model.value import Value
from hydrate_gui.widgets.editors import read_number
from hydrate_gui.widgets.text import tip


class RowsEditor(QTableWidget):
    """The last row is always blank, for adding. A row counts once its required cells are filled."""

    def __init__(
        self, kind: type[Value], commit: Callable[[Any], object], refuse: Callable[[str], None], rows: int = 6
    ) -> None:
        self._names = [name for name, info in kind.model_fields.items() if info.title]
        super().__init__(1, len(self._names))
        self._kind, self._commit, self._refuse, self._most_rows = kind, commit, refuse, rows
        self._shown: Sequence[Value] | None = None
        for column, name in enumerate(self._names):
            info, unit = kind.model_fields[name], kind.hints(name).unit
            header = QTableWidgetItem(f"{info.title}\n{unit}".strip())
            header.setToolTip(tip(info.description or ""))
            self.setHorizontalHeaderItem(column, header)
        modes = QHeaderView.ResizeMode
        self.horizontalHeader().setSectionResizeMode(modes.Stretch if len(self._names) < 4 else modes.ResizeToContents)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        self.setToolTip(
            tip("Type in the last row to add one, or paste rows. Delete clears cells; an empty row is removed.")
        )
        self.itemChanged.connect(self._read)

    def show_value(self, value: Any) -> None:
        if value == self._shown:
            return
        self._shown = value
        with QSignalBlocker(self):
            self.setRowCount(len(value) + 1)
            for row, item in enumerate([*value, None]):
                for column, name in enumerate(self._names):
                    cell = getattr(item, name, None)
                    self._set(
                        row, column, "" if cell is None else f"{cell:.10g}" if isinstance(cell, float) else str(cell)
                    )
        if self._most_rows:
            rows = min(self.rowCount(), self._most_rows) * self.verticalHeader().defaultSectionSize()
            bar = self.horizontalScrollBar().sizeHint().height() if len(self._names) >= 4 else 0
            self.setFixedHeight(self.horizontalHeader().sizeHint().height() + rows + bar + 4)

    def _set(self, row: int, column: int, text: str) -> None:
        if item := self.item(row, column):
            item.setText(text)
        else:
            self.setItem(row, column, QTableWidgetItem(text))

    def _read(self) -> None:
        fields, values = self._kind.model_fields, []
        for row in range(self.rowCount()):
            texts = {
                name: item.text().strip() for column, name in enumerate(self._names) if (item := self.item(row, column))
            }
            texts = {name: text for name, text in texts.items() if text}
            if not texts:
                continue
            if lacking := [
                fields[name].title for name in self._names if fields[name].is_required() and name not in texts
            ]:
                self._refuse(f"Row {row + 1} still needs: {lacking[0]}.")
                return
            try:
                cells = {
                    name: text if fields[name].annotation is str else read_number(text) for name, text in texts.items()
                }
                values.append(self._kind.checked(**cells))
            except InputError as error:
                self._refuse(f"Row {row + 1}: {error}")
                return
        self._commit(tuple(values))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Paste):
            rows = [
                line.split("\t") if "\t" in line else line.split()
                for line in QApplication.clipboard().text().splitlines()
            ]
            top, left = max(self.currentRow(), 0), max(self.currentColumn(), 0)
            if any(left + len(cells) > self.columnCount() for cells in rows):
                self._refuse("The pasted rows have more columns than the table.")
                return
            cells = [
                (top + down, left + across, text) for down, row in enumerate(rows) for across, text in enumerate(row)
            ]
        elif event.key() == Qt.Key.Key_Delete:
            cells = [(item.row(), item.column(), "") for item in self.selectedItems()]
        else:
            super().keyPressEvent(event)
            return
        with QSignalBlocker(self):
            self.setRowCount(max([self.rowCount(), *(row + 1 for row, _, _ in cells)]))
            for cell in cells:
                self._set(*cell)
        self._read()
