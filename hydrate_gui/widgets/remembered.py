"""Tabs whose choice is saved with the session, and splitters whose sizes are remembered."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, cast

from PySide6.QtCore import QByteArray, QSettings, QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QSplitter, QTabBar, QTabWidget, QVBoxLayout, QWidget

from hydrate_gui.document import Document


class _SnugBar(QTabBar):
    """Underlined words: the style's own tabs are too wide for a row of them to fit a narrow pane."""

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            for index in range(self.count()):
                rect, current = self.tabRect(index), index == self.currentIndex()
                painter.setPen((self.palette().text() if current else self.palette().placeholderText()).color())
                painter.drawText(rect, Qt.AlignmentFlag.AlignCenter, self.tabText(index))
                if current:
                    painter.fillRect(rect.adjusted(4, rect.height() - 3, -4, 0), self.palette().highlight())

    def tabSizeHint(self, index: int) -> QSize:
        return QSize(self.fontMetrics().horizontalAdvance(self.tabText(index)) + 14, self.fontMetrics().height() + 9)


class Tabs(QTabWidget):
    """A page is made when it is first shown or asked for."""

    def __init__(
        self, document: Document, name: str, pages: Mapping[str, Callable[[], QWidget]], snug: bool = True
    ) -> None:
        super().__init__()
        if snug:
            self.setTabBar(_SnugBar())
        self.setDocumentMode(True)
        self.tabBar().setExpanding(False)
        self.setElideMode(Qt.TextElideMode.ElideNone)
        self._document, self._name, self._makers = document, name, dict(pages)
        self.titles = list(pages)
        self.made: dict[str, Any] = {}
        self._holders = {title: QVBoxLayout(QWidget(self)) for title in pages}
        for title, holder in self._holders.items():
            holder.setContentsMargins(0, 0, 0, 0)
            self.addTab(cast(QWidget, holder.parentWidget()), title)
        self.currentChanged.connect(self._chosen)
        document.changed.connect(self._follow)
        self._follow()

    def page(self, title: str) -> Any:
        if title not in self.made:
            self.made[title] = self._makers[title]()
            self._holders[title].addWidget(self.made[title])
        return self.made[title]

    @property
    def title(self) -> str:
        return self.titles[self.currentIndex()]

    def _chosen(self, index: int) -> None:
        self.page(self.titles[index])
        if not self._following:
            self._document.choose(self._name, self.titles[index])

    def _follow(self) -> None:
        chosen = self._document.choice(self._name)
        title = chosen if chosen in self.titles else self.titles[0]
        self.page(title)
        self._following = True
        self.setCurrentIndex(self.titles.index(title))
        self._following = False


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
