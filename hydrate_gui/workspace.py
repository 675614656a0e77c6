"""What the window asks of each of its tabs."""

from collections.abc import Sequence

from PySide6.QtWidgets import QWidget

from engine.model.paths import ItemPath
from hydrate_gui.document import Document
from hydrate_gui.items import Node
from hydrate_gui.widgets.commands import Command


class Workspace(QWidget):
    title = ""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document

    def nodes(self) -> Sequence[Node]:
        """Its rows in the project tree."""
        return ()

    def commands(self) -> Sequence[Command]:
        """Its entries in the Analysis menu."""
        return ()

    def shows(self, path: ItemPath) -> bool:
        """Whether selecting an item should bring this workspace forward."""
        return False
