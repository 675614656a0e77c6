"""A form made from the declared settings of a value."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, Literal, cast, get_args, get_origin

from PySide6.QtWidgets import QGridLayout, QHBoxLayout, QWidget

from engine.errors import InputError
from engine.model.value import Hints, Value
from hydrate_gui.widgets import editors
from hydrate_gui.widgets.banner import Banner
from hydrate_gui.widgets.rows_editor import RowsEditor
from hydrate_gui.widgets.text import plain_label, tip


class Form(QWidget):
    def __init__(
        self,
        kind: type[Value],
        apply: Callable[[dict[str, object]], str],
        options: Callable[[Hints], Mapping[str, str]] = lambda _: {},
        only: tuple[str, ...] = (),
    ) -> None:
        """apply takes the changed field, and returns why it was refused or ''."""
        super().__init__()
        self._kind, self._apply, self._options = kind, apply, options
        self._value: Value | None = None
        self.editors: dict[str, editors.Editor] = {}
        self._rows: dict[str, list[QWidget]] = {}
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 4)
        grid.setVerticalSpacing(3)
        grid.setColumnStretch(0, 4)
        grid.setColumnStretch(1, 5)
        for name, info in kind.model_fields.items():
            if info.title and (name in only or not only):
                self._add_row(grid, name, info.title, info.description or "")
        self.refusal = Banner()
        grid.addWidget(self.refusal, grid.rowCount(), 0, 1, 2)

    def _add_row(self, grid: QGridLayout, name: str, title: str, help: str) -> None:
        self.editors[name] = self._editor(name, title)
        widget, label, row = cast(QWidget, self.editors[name]), plain_label(title), grid.rowCount()
        widget.setAccessibleName(title)
        unit, limits = self._kind.hints(name).unit, self._kind.limits(name)
        if limits:
            help = f"{help} From {limits[0]:g} to {limits[1]:g} {unit}".strip() + "."
        if isinstance(widget, editors.Tick):
            grid.addWidget(widget, row, 0, 1, 2)
            self._rows[name] = [widget]
        elif isinstance(widget, editors.Ticks | RowsEditor):
            grid.addWidget(label, row, 0, 1, 2)
            grid.addWidget(widget, row + 1, 0, 1, 2)
            self._rows[name] = [label, widget]
        else:
            field = QWidget()
            line = QHBoxLayout(field)
            line.setContentsMargins(0, 0, 0, 0)
            line.setSpacing(3)
            line.addWidget(widget, 1)
            if unit:
                line.addWidget(plain_label(unit, wrap=False))
            grid.addWidget(label, row, 0)
            grid.addWidget(field, row, 1)
            self._rows[name] = [label, field]
        for part in self._rows[name]:
            part.setToolTip(part.toolTip() or tip(help))

    def _editor(self, name: str, title: str) -> editors.Editor:
        annotation, hints = self._kind.model_fields[name].annotation, self._kind.hints(name)
        kinds, commit = {annotation, *get_args(annotation)}, partial(self._commit, name)
        if hints.choose == "colour":
            return editors.ColourButton(commit)
        if hints.choose:
            blank: dict[Any, str] = {None: hints.blank} if type(None) in kinds else {}
            return editors.Choice(commit, lambda: blank | dict(self._options(hints)))
        if get_origin(annotation) is Literal:
            return editors.Choice(commit, lambda: {option: str(option) for option in get_args(annotation)})
        if get_origin(annotation) is tuple:
            member = get_args(annotation)[0]
            if get_origin(member) is Literal:
                return editors.Ticks(commit, get_args(member))
            return RowsEditor(member, commit, self._refuse)
        if annotation is bool:
            return editors.Tick(commit, title)
        if kinds & {float, int}:
            return editors.NumberEdit(partial(self._commit_number, name, type(None) in kinds), hints.step, hints.blank)
        return editors.TextEdit(commit, hints.blank)

    def show_value(self, value: Value) -> None:
        if value is self._value and not any(self._kind.hints(name).choose for name in self.editors):
            return
        if value != self._value:
            self._refuse("")
        self._value = value
        for name, editor in self.editors.items():
            editor.show_value(getattr(value, name))
            for part in self._rows[name]:
                part.setVisible(value.applies(name))

    def _commit_number(self, name: str, optional: bool, text: str) -> None:
        try:
            number = editors.read_number(text)
            if number is None and not optional:
                raise InputError(f"{self._kind.model_fields[name].title} needs a number.")
        except InputError as error:
            self._refuse(str(error), name)
        else:
            self._commit(name, number)

    def _commit(self, name: str, value: object) -> None:
        self._refuse(self._apply({name: value}), name)

    def _refuse(self, reason: str, name: str = "") -> None:
        """Say why, and go back to the value in force."""
        self.refusal.show_message(reason)
        if reason and name and self._value is not None:
            self.editors[name].show_value(getattr(self._value, name))
