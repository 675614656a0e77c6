"""The views of the Assessment workspace."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QVBoxLayout, QWidget

from engine.analyses import joint, sensitivity
from engine.analyses.progress import finish
from engine.analyses.sensitivity import Question
from engine.analyses.zone_averages import zone_intervals
from engine.errors import InputError
from engine.figures import assessment as figures
from engine.figures.spec import Figure, Table
from engine.model.assessment import Assessment, JointResult
from engine.model.session import Session
from hydrate_gui.assessment import items, runs
from hydrate_gui.document import Document
from hydrate_gui.exports import export_report, export_table
from hydrate_gui.logs.depth_pane import DepthPane
from hydrate_gui.plotting.frame import Place
from hydrate_gui.plotting.handles import Handle
from hydrate_gui.plotting.later import Later
from hydrate_gui.plotting.pane import Empty, Pane
from hydrate_gui.widgets.commands import Command, CommandBar, one_of
from hydrate_gui.widgets.table_pane import TableView
from hydrate_gui.widgets.text import plain_label


class JointPane(DepthPane):
    def build(self) -> Figure | Empty:
        document, well, (result, current) = self.document, self.document.well, runs.shown(self.document)
        if well and result:
            return figures.joint_figure(well, document.results, result, not current, self.memo)
        text = "One estimate of porosity and saturation from all of a well's measurements, and where they disagree."
        return Empty(text, *runs.run_commands(document)[:1]) if well else Empty(f"{text}\nImport a well first.")

    def commands(self) -> Sequence[Command]:
        document, well, result = self.document, self.document.well, runs.shown(self.document)[0]
        wells = {well.id: well.title for well in document.session.wells}

        def export_cells() -> None:
            if well and result:
                export_table(document, self, figures.cell_table(well, result))

        return [
            one_of("{}", wells, well.id if well else "", document.show_well, "The well on view."),
            *runs.run_commands(document),
            Command("Settings", partial(document.set_focus, ("assessment", "joint"))),
            Command(
                "Report…", partial(export_report, document, self), help="Everything in the session, as PDF and HTML."
            ),
            Command(
                "Table…",
                export_cells,
                "" if result else "Run the estimate first.",
                "Export every cell's quantiles as CSV.",
            ),
        ]

    def notice(self) -> tuple[str, Sequence[Command]]:
        result, current = runs.shown(self.document)
        if result and not current:
            return "This estimate is out of date: the well or the settings have changed.", runs.run_commands(
                self.document
            )[:1]
        grave = [
            warning
            for warning in (result.warnings if result else ())
            if any(sign in warning for sign in ("conflict", "not settle", "model disagrees"))
        ]
        return " ".join(grave), ()

    def handles(self) -> Sequence[Handle]:
        return ()

    def hover(self, place: Place | None) -> str:
        text, result = super().hover(place), runs.shown(self.document)[0]
        if (
            place
            and result
            and (cell := joint.cells_in(result, place.y - result.thickness / 2, place.y + result.thickness / 2)).any()
        ):
            names = joint.suspect_names(result.suspects[cell][0])
            return f"In conflict: {names}    {text}" if names else text
        return text

    def clicked(self, place: Place) -> None:
        self.document.set_focus(("assessment", "joint"))


def _tornado(session: Session, question: Question, method: str, title: str, result: JointResult | None) -> Figure:
    if method != "Joint":
        return figures.tornado_figure(title, *finish(sensitivity.tornado(session, question, method)))
    if result is None:
        raise InputError("Run the joint estimate first, or choose another method.")
    return figures.tornado_figure(title, *sensitivity.joint_tornado(result, question))


def _scenarios(session: Session, question: Question, title: str) -> Figure:
    return figures.scenario_figure(title, finish(sensitivity.scenarios(session, question)))


class _ZonePane(Pane):
    """Asks a question of one zone of the well on view."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.later = Later(document, "Trying other assumptions", self.refresh_soon, lane="lines")

    def _zones(self) -> tuple[dict[str, Question], str]:
        well = self.document.well
        if well is None:
            return {}, ""
        zones = {f"{name}, {phase}": Question(well.id, top, base) for name, phase, top, base in zone_intervals(well)}
        wanted = (
            self.document.choice("methods/zone"),
            *(f"{zone.name}, hydrate" for zone in well.zones if zone.kind == "of interest"),
            "Whole well, hydrate",
            *zones,
        )
        return zones, next(key for key in wanted if key in zones)

    def ask(self, session: Session, question: Question, title: str) -> Figure | None:
        raise NotImplementedError

    def build(self) -> Figure | Empty:
        (zones, chosen), well, session = self._zones(), self.document.well, self.document.session
        if well is None:
            return Empty("Import a well first.")
        settings = Assessment(joint=session.assessment.joint, scenarios=session.assessment.scenarios)
        figure = self.ask(
            Session(wells=session.wells, pickett=session.pickett, assessment=settings),
            zones[chosen],
            f"{well.title}: {chosen}",
        )
        return figure or Empty(self.later.problem or "Computing…")

    def commands(self) -> Sequence[Command]:
        zones, chosen = self._zones()
        return [one_of("{}", {key: key for key in zones}, chosen, partial(self.document.choose, "methods/zone"))]


class TornadoPane(_ZonePane):
    def _method(self) -> str:
        return self.document.choice("tornado/method", "Archie")

    def ask(self, session: Session, question: Question, title: str) -> Figure | None:
        result = runs.shown(self.document)[0] if self._method() == "Joint" else None
        figure: Figure | None = self.later(
            _tornado, session, question, self._method(), f"{title}, {self._method()}", result
        )
        return figure

    def commands(self) -> Sequence[Command]:
        methods = {name: name for name in (*sensitivity.METHODS, "Joint")}
        return [
            *super().commands(),
            one_of("{}", methods, self._method(), partial(self.document.choose, "tornado/method")),
        ]


class ScenarioPane(_ZonePane):
    def ask(self, session: Session, question: Question, title: str) -> Figure | None:
        figure: Figure | None = self.later(_scenarios, session, question, f"{title}, scenarios")
        return figure

    def commands(self) -> Sequence[Command]:
        return [*super().commands(), items.add_scenario_command(self.document)]

    def clicked(self, place: Place) -> None:
        scenarios = self.document.session.assessment.scenarios
        if 1 <= round(place.y) <= len(scenarios):
            self.document.set_focus(("assessment", "scenarios", scenarios[round(place.y) - 1].id))


class TablesPage(QWidget):
    """Tables one above another, each with its caption."""

    def __init__(
        self,
        document: Document,
        build: Callable[["TablesPage"], Sequence[Table]],
        empties: Sequence[str],
        settings: str,
    ) -> None:
        super().__init__()
        self.document, self._build, self._settings = document, build, settings
        self.later = Later(document, "Gas in place", self.refresh)
        self.bar, self.caption, self.tables = (
            CommandBar(flat=True),
            plain_label(),
            [TableView(empty) for empty in empties],
        )
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 2, 0, 0)
        layout.setSpacing(2)
        for widget in (self.bar, *self.tables, self.caption):
            layout.addWidget(widget, isinstance(widget, TableView))
        document.changed.connect(self.refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self.refresh()

    def refresh(self) -> None:
        if not self.isVisible():
            return
        tables = self._build(self)
        for view, table in zip(self.tables, tables, strict=True):
            view.show_table(table)
            view.fit_width()
        self.caption.setText(self.later.problem or tables[0].caption)
        exports = [
            Command(table.title, partial(export_table, self.document, self, table)) for table in tables if table.rows
        ]
        settings = Command("Settings", partial(self.document.set_focus, ("assessment", self._settings)))
        self.bar.show_commands(
            [
                settings,
                Command("Export", why_not="" if exports else "There is nothing to export yet.", children=exports),
            ]
        )


def zones_page(document: Document) -> TablesPage:
    def build(_: TablesPage) -> list[Table]:
        well, result = document.well, runs.shown(document)[0]
        return (
            [figures.joint_zone_table(well, result), figures.parameter_table(well, result)]
            if well
            else [Table("", (), ())] * 2
        )

    return TablesPage(
        document, build, ["Run the joint estimate to see zone means and the ranking of the models.", ""], "joint"
    )


def gas_page(document: Document) -> TablesPage:
    def build(page: TablesPage) -> list[Table]:
        return [
            page.later(
                figures.gas_table,
                document.session.replace(view={"line": document.session.view.line}),
                document.line_results,
            )
            or Table("", (), ())
        ]

    return TablesPage(
        document,
        build,
        ["Run the joint estimate of a well, or map saturation along the BSR, to get gas in place."],
        "gas",
    )
