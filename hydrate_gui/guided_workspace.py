"""A workspace's commands and a line of advice, over its views or, until there is something to view, a welcome."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QStackedWidget, QVBoxLayout, QWidget

from hydrate_gui.document import Document
from hydrate_gui.widgets.commands import CommandBar
from hydrate_gui.widgets.text import ElidedLabel, plain_label, tip
from hydrate_gui.workspace import Workspace


class GuidedWorkspace(Workspace):
    def __init__(self, document: Document, welcome: str) -> None:
        super().__init__(document)
        self.bar, self.status, self.welcome = CommandBar(flat=True), ElidedLabel(), plain_label(welcome)
        self.welcome.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._pages = QStackedWidget()
        self._pages.addWidget(self.welcome)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(2, 3, 0, 0)
        layout.setSpacing(2)
        for widget in (self.bar, self.status, self._pages):
            layout.addWidget(widget, widget is self._pages)

    def set_views(self, views: QWidget) -> None:
        self._pages.addWidget(views)

    def guide(self, begun: bool, status: str) -> None:
        self._pages.setCurrentIndex(begun)
        self.bar.show_commands(self.commands())
        self.status.setText(status)
        self.status.setToolTip(tip(status))
