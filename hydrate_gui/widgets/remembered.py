"""Tabs whose choice is saved with the session, and splitters whose sizes are remembered."""

from collections.abc import Mapping, Sequence

from PySide6.QtCore import QByteArray, QSettings, Qt
from PySide6.QtWidgets import QSplitter, QTabWidget, QWidget

from hydrate_gui.document import Document


class Tabs(QTabWidget):
    def __init__(self, document: Document, name: str, pages: Mapping[str, QWidget]) -> None:
        super().__init__(documentMode=True)
        self._document, self._name, self._titles = document, name, list(pages)
        self.setTabBarAutoHide(True)
        for title, page in pages.items():
            self.addTab(page, title)
        self.currentChanged.connect(self._chosen)
        document.changed.connect(self._follow)
        self._follow()

    def _chosen(self, index: int) -> None:
        self._document.choose(self._name, self._titles[index])

    def _follow(self) -> None:
        chosen = self._document.choice(self._name)
        self.setCurrentIndex(self._titles.index(chosen) if chosen in self._titles else 0)


def splitter(name: str, widgets: Sequence[QWidget], shares: Sequence[int], vertical: bool = False) -> QSplitter:
    made = QSplitter(Qt.Orientation.Vertical if vertical else Qt.Orientation.Horizontal)
    for index, widget in enumerate(widgets):
        made.addWidget(widget)
        made.setStretchFactor(index, 1)
    made.setSizes([100 * share for share in shares])
    if isinstance(state := QSettings().value(f"splitter/{name}"), QByteArray):
        made.restoreState(state)
    made.splitterMoved.connect(lambda *_: QSettings().setValue(f"splitter/{name}", made.saveState()))
    return made
