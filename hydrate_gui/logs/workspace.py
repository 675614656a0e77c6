"""The Logs workspace: the tracks, with the plots that calibrate them alongside."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtWidgets import QVBoxLayout

from engine.figures.zone_table import zone_table
from engine.model.paths import ItemPath
from hydrate_gui.document import Document
from hydrate_gui.items import Node
from hydrate_gui.logs import edits
from hydrate_gui.logs.items import ANALYSES, well_node
from hydrate_gui.logs.salinity_pane import SalinityPane
from hydrate_gui.logs.tracks_pane import TracksPane
from hydrate_gui.pickett.pane import PickettPane
from hydrate_gui.widgets.commands import Command
from hydrate_gui.widgets.remembered import Tabs, splitter
from hydrate_gui.widgets.table_pane import TablePane
from hydrate_gui.workspace import Workspace


class LogsWorkspace(Workspace):
    title = "Logs"

    def __init__(self, document: Document, open_example: Command) -> None:
        super().__init__(document)
        self.tracks = TracksPane(document, open_example)
        self.pickett, self.salinity = PickettPane(document), SalinityPane(document)
        self.side = Tabs(document, "logs/side", {"Pickett": self.pickett, "Salinity": self.salinity})
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(splitter("logs", [self.tracks, self.side], [63, 37]))

    def nodes(self) -> Sequence[Node]:
        wells = self.document.session.wells
        line = [Node("Archie line", ("pickett",))] if wells else []
        return [*(well_node(well, expanded=well is wells[0]) for well in wells), *line]

    def shows(self, path: ItemPath) -> bool:
        return path[:1] in (("wells",), ("pickett",))

    def commands(self) -> Sequence[Command]:
        document, well = self.document, self.document.well
        if well is None:
            return [Command("Log analyses", why_not="Import logs first.")]

        def show(path: ItemPath, side: str = "") -> None:
            document.set_focus(path)
            if side:
                document.choose("logs/side", side)

        root = ("wells", well.id)
        return [
            Command("Site conditions", partial(show, (*root, "site"))),
            edits.cutoff_command(document, well, "Mask bad hole by a cut-off on"),
            *(Command(label, partial(show, (*root, field))) for field, label in ANALYSES.items()),
            Command("Pickett plot and Archie line", partial(show, ("pickett",), "Pickett")),
            Command("Choose salinity baseline", partial(show, (*root, "salinity"), "Salinity")),
        ]


def zone_averages_pane(document: Document) -> TablePane:
    empty = "Mean saturation in each zone appears here once a well has a result."
    return TablePane(document, lambda: zone_table(document.session, document.results), empty)
