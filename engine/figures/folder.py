"""Everything in a session, exported to one folder."""

from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from functools import partial
from operator import call
from pathlib import Path

from engine.analyses import logs
from engine.analyses.progress import Progress, Steps, fan_out
from engine.errors import InputError
from engine.figures.comparison import comparison_figure, transect_figure
from engine.figures.core import chlorinity_figure, laboratory_table, stability_figure
from engine.figures.export import write_figure
from engine.figures.numbers import write_table
from engine.figures.pickett import pickett_figure
from engine.figures.spec import Figure
from engine.figures.tracks import tracks_figure
from engine.figures.zone_table import zone_table
from engine.formats.atomic import replacing, safe_file_name
from engine.formats.curve_writer import write_curves_csv, write_las
from engine.model.archie_settings import POROSITY_SOURCES
from engine.model.paths import unused
from engine.model.session import Session
from engine.model.well import Well

_Writer = Callable[[Path], None]


def export_folder(
    session: Session, folder: Path, picture_formats: tuple[str, ...] = ("png", "pdf"), executor: Executor | None = None
) -> Steps[list[Path]]:
    results = yield from logs.run(session)
    files = dict(_files(session, results, picture_formats))
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{folder} could not be made: {error.strerror}.") from None
    written = 0
    for done in fan_out(executor, call, ((write, folder / name) for name, write in files.items()), ahead=4):
        for _, future in done:
            future.result()
        written += len(done)
        yield Progress(written / len(files), f"{written} of {len(files)} files")
    return [folder / name for name in files]


def write_well(path: Path, well: Well, results: logs.LogResults) -> None:
    """A well's imported and computed curves, as LAS or CSV according to the suffix."""
    curves = list(results.curves(well).values())
    if path.suffix.lower() == ".las":
        write_las(path, well, curves, results.wells[well.id].record_lines() if well.id in results.wells else [])
    elif path.suffix.lower() == ".csv":
        write_curves_csv(path, curves, well.synthetic)
    else:
        raise InputError(f"{path.name}: curves are exported as LAS or CSV. End the name with .las or .csv.")


def _files(session: Session, results: logs.LogResults, formats: tuple[str, ...]) -> Iterator[tuple[str, _Writer]]:
    def pictures(name: str, figure: Figure | None) -> Iterator[tuple[str, _Writer]]:
        if figure:
            for kind in formats:
                yield f"{name}.{kind}", partial(write_figure, figure=figure.zoomed(session.view.ranges))

    names: list[str] = []
    for well in session.wells:
        name = safe_file_name(well.title)
        # Some file systems do not tell capitals apart.
        name += unused(name.lower(), names, "{}_{}")[len(name.lower()) :]
        names.append(name.lower())
        if well.curves:
            for kind in ("las", "csv"):
                yield f"{name}_curves.{kind}", partial(write_well, well=well, results=results.of(well.id))
            yield from pictures(f"{name}_tracks", tracks_figure(well, results))
            yield from pictures(f"{name}_estimates", comparison_figure(well, results))
            yield from pictures(f"{name}_chlorinity", chlorinity_figure(well, results))
        yield from pictures(f"{name}_stability", stability_figure(well, results))
        if well.laboratory.samples:
            yield f"{name}_laboratory.csv", partial(write_table, table=laboratory_table(well, results))
        lines = [well.title, *results.wells[well.id].record_lines(), *well.import_notes]
        yield f"{name}_record.txt", partial(_write_lines, lines=lines)
    for source in POROSITY_SOURCES:
        yield from pictures(f"pickett_{source}", pickett_figure(session, results, source))
    if len(session.wells) > 1:
        yield from pictures("transect", transect_figure(session, results, "saturation"))
    yield "zone_averages.csv", partial(write_table, table=zone_table(session, results))


def _write_lines(path: Path, lines: list[str]) -> None:
    with replacing(path) as stream:
        stream.write("".join(f"{line}\n" for line in lines).encode())
