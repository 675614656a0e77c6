"""Sends files to the import dialog that suits them."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtWidgets import QWidget

from hydrate_gui.document import Document
from hydrate_gui.widgets import dialogs

_FILTER = (
    "Logs and tables (*.las *.dlis *.csv *.tsv *.txt *.dat *.asc *.xlsx *.xls *.ods *.LAS *.DLIS *.CSV *.TXT *.DAT)"
)


def choose_and_import(document: Document, parent: QWidget) -> None:
    import_files(document, parent, dialogs.files_to_open(parent, "Import", _FILTER))


def import_files(document: Document, parent: QWidget, paths: Sequence[Path]) -> None:
    if paths:
        from hydrate_gui.importing.log_dialog import LogDialog  # the readers are not needed to start

        LogDialog(document, parent.window(), paths).open()
