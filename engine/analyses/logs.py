"""Every analysis of the wells in a session, in order. They are cheap enough to follow a drag."""

from dataclasses import dataclass, field
from functools import cached_property

from engine.analyses import archie, pickett, porosity, salinity
from engine.analyses.bad_hole import bad_hole
from engine.analyses.memo import Memo
from engine.analyses.outcome import Estimate, Outcome
from engine.analyses.progress import Progress, Steps
from engine.analyses.zone_averages import ZoneRow, zone_averages
from engine.model.archie_settings import POROSITY_SOURCES, PorositySource
from engine.model.curve import Curve
from engine.model.intervals import Intervals
from engine.model.session import Session
from engine.model.well import Well


@dataclass(frozen=True, eq=False)
class _Groundwork:
    """What does not depend on the Pickett line."""

    well: Well
    mask: Intervals
    porosity: Outcome
    salinity: salinity.Salinity
    samples: dict[PorositySource, pickett.Samples]


@dataclass(frozen=True, eq=False)
class WellResults:
    mask: Intervals
    porosity: Outcome
    salinity: salinity.Salinity
    archie: archie.Archie
    zones: list[ZoneRow]

    @property
    def outcomes(self) -> dict[str, Outcome]:
        """By the field of the well that holds each one's settings."""
        return {"porosity": self.porosity, "salinity": self.salinity, "archie": self.archie}

    @cached_property
    def curves(self) -> dict[str, Curve]:
        return {curve.id: curve for outcome in self.outcomes.values() for curve in outcome.curves}

    @property
    def estimates(self) -> list[Estimate]:
        return [estimate for outcome in self.outcomes.values() for estimate in outcome.estimates]

    def record_lines(self) -> list[str]:
        """How the results were made, with their warnings."""
        lines: list[str] = []
        for outcome in self.outcomes.values():
            if outcome.record and not outcome.problem:
                lines += outcome.record.lines()
                lines += [f"  {fact}" for fact in outcome.facts]
                lines += [f"  Warning: {warning}" for warning in outcome.warnings]
        return lines


@dataclass(frozen=True, eq=False)
class LogResults:
    wells: dict[str, WellResults] = field(default_factory=dict)
    samples: dict[PorositySource, tuple[pickett.Samples, ...]] = field(default_factory=dict)
    lines: dict[PorositySource, pickett.Line] = field(default_factory=dict)

    def curves(self, well: Well) -> dict[str, Curve]:
        """A well's imported and computed curves, by id."""
        computed = self.wells[well.id].curves if well.id in self.wells else {}
        return {curve.id: curve for curve in well.curves} | computed

    def of(self, well: str) -> "LogResults":
        """One well's part, which is less to send to another process."""
        return LogResults({well: self.wells[well]})


def same_inputs(first: Session, second: Session) -> bool:
    return first.wells == second.wells and first.pickett == second.pickett


def run(session: Session, first: str | None = None, memo: Memo | None = None) -> Steps[LogResults]:
    """Yields the results so far after each well, beginning with the one named."""
    memo = memo or Memo()
    memo.sweep()
    groundwork = []
    for well in session.wells:
        # The layout of the tracks changes no result.
        groundwork.append(memo(_groundwork, well.replace(tracks=(), markers=())))
        yield Progress(0.5 * len(groundwork) / len(session.wells), well.name)
    samples = {
        source: tuple(item.samples[source] for item in groundwork if source in item.samples)
        for source in POROSITY_SOURCES
    }
    lines = {source: memo(pickett.fit, session.pickett.line(source), samples[source]) for source in POROSITY_SOURCES}
    wells: dict[str, WellResults] = {}
    for item in sorted(groundwork, key=lambda item: item.well.id != first):
        wells = wells | {item.well.id: _well_results(item, lines, session.pickett.n, memo)}
        yield Progress(0.5 + 0.5 * len(wells) / len(groundwork), item.well.name, LogResults(wells, samples, lines))
    return LogResults(wells, samples, lines)


def _groundwork(well: Well) -> _Groundwork:
    mask = bad_hole(well)
    porosities, water = porosity.run(well, mask), salinity.run(well)
    return _Groundwork(well, mask, porosities, water, pickett.samples(well, mask, porosities, water))


def _well_results(item: _Groundwork, lines: dict[PorositySource, pickett.Line], n: float, memo: Memo) -> WellResults:
    resistivity = archie.run(item.well, item.mask, item.porosity, item.salinity, lines, n, memo)
    zones = zone_averages(item.well, resistivity.estimates)
    return WellResults(item.mask, item.porosity, item.salinity, resistivity, zones)
