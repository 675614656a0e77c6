"""The joint estimate, what it depends on, and gas in place."""

from collections.abc import Mapping, Sequence

import numpy as np

from engine.analyses import bsr, gas_in_place, joint
from engine.analyses.lines import LineResults
from engine.analyses.logs import LogResults
from engine.analyses.memo import Memo
from engine.analyses.sensitivity import METHODS, Swing
from engine.analyses.zone_averages import Mean, zone_intervals
from engine.figures.comparison import averaged, estimate_style
from engine.figures.log_layer import Log
from engine.figures.map import courses
from engine.figures.scales import limits_of, round_limits
from engine.figures.spec import Axis, Cell, Figure, Layer, Line, Note, Panel, Points, Ranged, Ribbon, Rule, Spans, Table
from engine.figures.tracks import backdrop, depth_axis, depth_rules, zone_panel
from engine.model.assessment import MEASUREMENTS, JointResult
from engine.model.curve import Curve, derived
from engine.model.intervals import Intervals
from engine.model.roles import GAS_COLOUR, HYDRATE_COLOUR, PALETTE, ROLES, WATER_COLOUR
from engine.model.session import Session
from engine.model.well import Well
from engine.physics.arrays import Array, Flags

_SUSPECT_COLOURS = [ROLES[role].colour for role in ("resistivity", "density", "vp", "vs", "chlorinity")]
_METHOD_COLOURS = dict(zip(METHODS, (ROLES["resistivity"].colour, ROLES["vp"].colour, WATER_COLOUR), strict=True))


def _bands(name: str, role: str, depth: Array, levels: Array, rows: Flags) -> list[Curve]:
    """The median twice: with its 90 % band, and with its 50 %."""
    low, lower, median, upper, high = levels[:, rows]
    return [
        derived(f"joint/{name}{suffix}", name, role, depth[rows], median, band)
        for suffix, band in (("", (low, high)), (" 50", (lower, upper)))
    ]


def _curves(result: JointResult) -> dict[str, list[Curve]]:
    gassy = result.gassy > 0
    return {
        "porosity": _bands("Joint φ", "porosity", result.depth, result.porosity, np.ones(gassy.size, dtype=bool)),
        "hydrate": _bands("Joint Sh", "saturation", result.depth, result.saturation, ~gassy),
        "gas": _bands("Joint Sg", "gas_saturation", result.depth, result.saturation, gassy),
    }


def joint_figure(
    well: Well, results: LogResults, result: JointResult, stale: bool = False, memo: Memo | None = None
) -> Figure:
    memo, found = memo or Memo(), results.wells.get(well.id)
    curves, depth, behind = memo(_curves, result), depth_axis(well), backdrop(well, results, None)

    def banded(key: str, colour: str) -> list[Layer]:
        wide, narrow = curves[key]
        return (
            [
                Log(narrow, colour=colour),
                Log(wide, "thick", colour=colour, label=wide.name + ", 50 and 90 %" * (key != "porosity")),
            ]
            if wide.depth.size
            else []
        )

    singles: list[Layer] = []
    chosen = (f"Archie, {well.archie.porosity} φ", "Archie, quick look", f"Vp, {well.velocity.model}", "Chlorinity")
    for estimate in found.estimates if found else ():
        if estimate.label in chosen or estimate.label.endswith("(imported)"):
            singles.append(
                Log(
                    memo(averaged, estimate.curve, result.thickness, well.site.hydrate_base),
                    band=False,
                    opacity=1.0 if estimate.curve.points else 0.55,
                    colour=estimate_style(estimate.label)[0],
                    label=estimate.label,
                )
            )
    rules = depth_rules(well, found, labelled=False)
    porosity = Panel(
        "porosity",
        Axis("Porosity", "fraction", limits_of([result.porosity])),
        depth,
        [*behind, *banded("porosity", WATER_COLOUR), *rules],
        "Porosity",
        1.3,
        track=True,
    )
    x = Axis(
        "Hydrate, or gas below the BSR",
        "fraction",
        (-0.05, min(1.0, round_limits(0, max(0.3, float(result.saturation.max())))[1])),
    )
    layers = [
        *behind,
        *singles,
        *banded("hydrate", HYDRATE_COLOUR),
        *banded("gas", GAS_COLOUR),
        *depth_rules(well, found, labelled=True),
    ]
    saturation = Panel("joint", x, depth, layers, "Saturation", 3.2, track=True, legend_corner="lower right")
    flags: list[Layer] = []
    for index, name in enumerate(MEASUREMENTS):
        if (rows := result.suspects.astype(int) >> index & 1 > 0).any():
            along = np.column_stack(
                [bounds := Intervals.around(result.depth[rows], result.thickness).bounds, np.full(len(bounds), np.nan)]
            ).ravel()
            flags.append(Spans("y", bounds, colour=PALETTE[6], opacity=0.25))
            flags.append(
                Ribbon(
                    "y",
                    along,
                    np.full(along.size, index),
                    np.full(along.size, index + 1.0),
                    colour=_SUSPECT_COLOURS[index],
                    label=name,
                )
            )
    disagreement = Panel(
        "suspects", Axis("Suspect", "", (0.0, 5.0), categories=("",)), depth, flags, "Suspect", 0.95, track=True
    )
    return Figure(
        f"{well.title}: joint estimate{' (out of date)' * stale}",
        [[zone_panel(well, depth), porosity, saturation, disagreement]],
    )


def cell_table(well: Well, result: JointResult) -> Table:
    levels = ("q05", "q25", "q50", "q75", "q95")
    headings = [
        "depth_m",
        *(f"{name}_{level}" for name in ("porosity", "saturation") for level in levels),
        "phase",
        "suspect",
    ]
    numbers = np.vstack([result.depth, result.porosity, result.saturation]).T.tolist()
    rows = [
        [*row, "gas" if gassy else "hydrate", joint.suspect_names(bits)]
        for row, gassy, bits in zip(numbers, result.gassy, result.suspects, strict=True)
    ]
    return Table(f"{well.title} joint estimate", headings, rows)


def joint_mean(result: JointResult, top: float, base: float) -> Ranged | None:
    """With its 90 % interval."""
    means = joint.mean_draws(result, top, base)
    return None if means is None else Ranged(*np.clip(np.quantile(means, [0.5, 0.05, 0.95]), 0, 1).tolist())


def joint_zone_table(well: Well, result: JointResult | None) -> Table:
    rows: list[list[Cell | Ranged]] = []
    for name, phase, top, base in zone_intervals(well) if result else ():
        assert result is not None
        if mean := joint_mean(result, top, base):
            ranks, cells = joint.ranking(result, top, base), joint.cells_in(result, top, base)
            order = ", ".join(f"{rank.model}\xa0{100 * rank.weight:.0f}\xa0%" for rank in ranks)
            assumed = any(zone.name == name and zone.kind == "hydrate-free" for zone in well.zones)
            conflicts = f"{np.count_nonzero(result.suspects[cells])} of {cells.sum()}"
            rows.append([name + ", gas" * (phase == "gas"), "0, assumed" if assumed else mean, conflicts, order])
    caption = (
        "Medians with 90 % intervals, and the cells in conflict. Models are weighted by how well they agree "
        "with the other measurements."
    )
    return Table(
        f"{well.title} joint zone means",
        ["Zone", "Saturation", "Conflicts", "Models"],
        rows,
        caption,
    )


def parameter_table(well: Well, result: JointResult | None) -> Table:
    rows: list[list[Cell | Ranged]] = [
        [
            item.name,
            *(Ranged(points[1], points[0], points[2]) for points in (item.prior, item.posterior)),
            round(item.surprise, 1),
        ]
        for item in (result.parameters if result else ())
    ]
    return Table(f"{well.title} shared parameters", ["Parameter", "Before, 90 %", "After, 90 %", "Surprise (σ)"], rows)


def tornado_figure(title: str, centre: float, swings: Sequence[Swing]) -> Figure:
    layers: list[Layer] = []
    for index, swing in enumerate(swings):
        edges = np.array([index - 0.12, index + 0.3])
        ends = min(swing.cases, key=lambda case: case[1]), max(swing.cases, key=lambda case: case[1])
        for (_, value), colour in zip(ends, (WATER_COLOUR, HYDRATE_COLOUR), strict=True):
            layers.append(
                Ribbon(
                    "y",
                    edges,
                    np.full(2, min(value, centre)),
                    np.full(2, max(value, centre)),
                    colour=colour,
                    opacity=0.8,
                    series=swing.assumption,
                )
            )
        layers.append(Note((ends[0][1] + ends[1][1]) / 2, index - 0.08, f"{ends[0][0]} … {ends[1][0]}"))
    values = [centre, *(value for swing in swings for _, value in swing.cases)]
    margin = 0.2 * (max(values) - min(values)) + 0.002
    x = Axis("Mean saturation", "fraction", (min(values) - margin, max(values) + margin))
    y = Axis("", "", (max(len(swings), 4) - 0.5, -0.7), categories=tuple(swing.assumption for swing in swings) or ("",))
    return Figure(
        title, [[Panel("tornado", x, y, [Rule("x", centre, "thin", opacity=0.6), *layers], f"As set: {centre:.3f}")]]
    )


def scenario_figure(title: str, found: Sequence[tuple[str, Mapping[str, Mean]]]) -> Figure:
    layers: list[Layer] = [Rule("x", 0.0, "thin", opacity=0.4)]
    for index, (name, means) in enumerate(found):
        for method, mean in means.items():
            level, colour = np.full(2, index + 0.16 * (METHODS.index(method) - 1)), _METHOD_COLOURS[method]
            layers.append(
                Line(np.array([mean.low, mean.high]), level, "thick", colour=colour, series=f"{name}, {method}, band")
            )
            layers.append(
                Points(np.array([mean.value]), level[:1], 8.0, colour=colour, label=method, series=f"{name}, {method}")
            )
    ends = np.array([0.0, 0.05, *(end for _, means in found for mean in means.values() for end in mean[:3])])
    y = Axis("", "", (max(len(found), 3) - 0.1, -0.5), categories=tuple(name[:26] for name, _ in found))
    return Figure(
        title,
        [
            [
                Panel(
                    "scenarios",
                    Axis("Mean saturation", "fraction", round_limits(ends.min(), ends.max())),
                    y,
                    layers,
                    legend_corner="lower right",
                )
            ]
        ],
    )


def gas_table(session: Session, along: Mapping[str, LineResults]) -> Table:
    settings = session.assessment.gas
    rows: list[list[Cell]] = []

    def add(
        where: str, extent: str, amounts: gas_in_place.InPlace, units: tuple[str, str], scales: tuple[float, float]
    ) -> None:
        for what, values, unit, scale in zip(("Hydrate", "Methane"), amounts[:2], units, scales, strict=True):
            rows.append([where, f"{what} ({unit})", *(float(f"{value / scale:.3g}") for value in values), extent])

    if area := gas_in_place.over_area(courses(session, along, bsr.SATURATION), session.map.reach, settings):
        name = "Mapped area" + " (synthetic)" * any(line.synthetic for line in session.lines)
        add(
            name, f"{area.extent / 1e6:.3g} km², {settings.thickness:g} m thick", area, ("10⁶ m³", "10⁹ m³"), (1e6, 1e9)
        )
    for well in session.wells:
        result, current = joint.result_of(session, well)
        zones = [(zone.name, zone.top, zone.base) for zone in well.zones if zone.kind == "of interest"]
        for name, top, base in [("", -np.inf, np.inf), *zones] if result else ():
            assert result is not None
            if amounts := gas_in_place.at_well(result, top, base, settings):
                add(
                    f"{well.title} {name}".strip() + " (out of date)" * (not current),
                    f"{amounts.extent:g} m logged",
                    amounts,
                    ("m³/m²", "m³/m²"),
                    (1, 1),
                )
    caption = (
        f"P90 is exceeded with 90 % probability. Methane is {settings.expansion:g} volumes per volume of "
        "hydrate. Free gas is not counted."
    )
    return Table("Gas in place", ["Where", "What", "P90", "P50", "P10", "Extent"], rows, caption)
