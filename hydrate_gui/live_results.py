"""Keeps the cheap results in step with the session."""

from collections.abc import Callable
from dataclasses import replace

from engine.analyses import logs
from engine.analyses.logs import LogResults
from engine.analyses.memo import Memo
from engine.analyses.progress import Steps
from engine.model.session import Session
from hydrate_gui.jobs import Jobs

_KEY = "session/logs"


class LiveResults:
    """A drag edits faster than a job ends, and superseding each time would show nothing until it stopped.

    So a job is superseded only once it has delivered the well on view.
    """

    def __init__(self, jobs: Jobs, announce: Callable[[], None]) -> None:
        self._jobs, self._announce = jobs, announce
        self._wanted: tuple[Session, str | None] | None = None
        self._started: Session | None = None
        self.clear()

    def clear(self) -> None:
        self.results = LogResults()
        self._memo = Memo()
        self._wanted = self._started = None
        self._delivered = True
        self.pending = False  # an edit has been made, and nothing has been delivered since

    def follow(self, session: Session, first: str | None) -> None:
        self._wanted = (
            None if self._started is not None and logs.same_inputs(session, self._started) else (session, first)
        )
        self.pending = self._wanted is not None or not self._delivered
        if self._delivered or not self._jobs.running(_KEY):
            self._start()

    def _start(self) -> None:
        if self._wanted is None:
            return
        (session, first), self._wanted = self._wanted, None
        self._started, self._delivered = session, False
        steps = _ready_to_draw(session, first, self._memo)
        self._jobs.start(_KEY, "Log analysis", steps, self._show, partial=self._merge, failed=self._fail, lane="quick")

    def _merge(self, partial: LogResults) -> None:
        wells = dict(self.results.wells)
        for id, found in partial.wells.items():
            # The last velocities stay up while the next are computed, so that their tracks do not blink.
            wells[id] = (
                replace(found, velocity=wells[id].velocity) if found.velocity is logs.PENDING and id in wells else found
            )
        self._show(LogResults(wells, partial.samples, partial.lines))

    def _show(self, results: LogResults) -> None:
        self.results, self._delivered, self.pending = results, True, False
        self._start()
        self._announce()

    def _fail(self, cause: str) -> None:
        self._jobs.failure.emit(f"Log analysis: {cause}")
        self._show(LogResults())  # stale numbers must not pass for current ones


def _ready_to_draw(session: Session, first: str | None, memo: Memo) -> Steps[LogResults]:
    """The analysis, with the outlines of the curves on view made here and not while the window waits."""
    well, results = session.well(first), LogResults()
    for progress in logs.run(session, first, memo):
        if progress.partial and well:
            results, curves = progress.partial, progress.partial.curves(well)
            for id in {shown.id for track in well.tracks if track.visible for shown in track.curves} & curves.keys():
                curves[id].prepare_outlines()
        yield progress
    return results
