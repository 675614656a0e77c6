"""Questions, notices and file choosers."""

from collections.abc import Callable, Mapping
from pathlib import Path

from PySide6.QtCore import QSettings, Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from engine.formats.atomic import safe_file_name

_Button = QMessageBox.StandardButton


def _box(parent: QWidget, icon: QMessageBox.Icon, title: str, text: str, buttons: _Button) -> QMessageBox:
    box = QMessageBox(icon, title, text, buttons, parent.window())
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    return box


def tell(parent: QWidget, title: str, text: str, warning: bool = True) -> None:
    _box(parent, QMessageBox.Icon.Warning if warning else QMessageBox.Icon.NoIcon, title, text, _Button.Ok).open()


def ask(parent: QWidget, title: str, text: str, actions: Mapping[_Button, Callable[[], object]]) -> None:
    """The first action is the default. Cancel is always offered."""
    buttons = _Button.Cancel
    for button in actions:
        buttons |= button
    box = _box(parent, QMessageBox.Icon.Question, title, text, buttons)
    box.setDefaultButton(next(iter(actions)))
    box.finished.connect(lambda _: actions.get(box.standardButton(box.clickedButton()), lambda: None)())
    box.open()


def _folder() -> str:
    return str(QSettings().value("folder", ""))


def _remember(path: Path) -> Path:
    QSettings().setValue("folder", str(path.parent))
    return path


def files_to_open(parent: QWidget, title: str, filters: str, several: bool = True) -> list[Path]:
    filters += ";;All files (*)"
    if several:
        names = QFileDialog.getOpenFileNames(parent, title, _folder(), filters)[0]
    else:
        names = [QFileDialog.getOpenFileName(parent, title, _folder(), filters)[0]]
    return [_remember(Path(name)) for name in names if name]


def file_to_save(
    parent: QWidget, title: str, name: Path | str, kinds: Mapping[str, str], beside: str = ""
) -> Path | None:
    """kinds are descriptions by suffix. A name typed without one gets that of the chosen kind.

    beside is the suffix of a second file that will be written under the same name.
    """
    filters = {f"{description} (*{suffix})": suffix for suffix, description in kinds.items()}
    start = name if isinstance(name, Path) else Path(_folder()) / safe_file_name(name)
    typed, chosen = QFileDialog.getSaveFileName(parent, title, str(start), ";;".join(filters))
    if not typed:
        return None
    path = Path(typed)
    if path.suffix.lower() not in kinds:
        path = Path(typed + filters.get(chosen, next(iter(kinds))))
    for target in (path, path.with_suffix(beside)) if beside else (path,):
        if target != Path(typed) and target.exists():  # the chooser asked only about the name as typed
            question = f"{target.name} exists. Replace it?"
            if _box(parent, QMessageBox.Icon.Question, title, question, _Button.Yes | _Button.No).exec() != _Button.Yes:
                return None
    return _remember(path)


def folder_to_fill(parent: QWidget, title: str) -> Path | None:
    name = QFileDialog.getExistingDirectory(parent, title, _folder())
    return Path(name) if name else None
