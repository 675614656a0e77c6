"""The window's tabs. Each is imported and built when it is first needed, which keeps the start quick."""

from collections.abc import Sequence
from importlib import import_module
from typing import NamedTuple

from PySide6.QtWidgets import QWidget

from hydrate_gui.document import Document
from hydrate_gui.items import Node
from hydrate_gui.widgets.commands import Command


class Workspace(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document

    def nodes(self) -> Sequence[Node]:
        """Its rows in the project tree."""
        return ()

    def commands(self) -> Sequence[Command]:
        """The Analysis menu while it is in front."""
        return ()


class Listing(NamedTuple):
    title: str
    package: str  # holds workspace.py, with the class <title>Workspace
    fields: tuple[str, ...]  # of the session. The first holds its items; selecting in any brings it forward

    def make(self, document: Document) -> Workspace:
        module = import_module(f"hydrate_gui.{self.package}.workspace")
        workspace: Workspace = getattr(module, f"{self.title.capitalize()}Workspace")(document)
        return workspace


WORKSPACES = (Listing("Logs", "logs", ("wells", "pickett")), Listing("AVO", "avo", ("avo",)))
