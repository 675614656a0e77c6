"""Say what a file holds and how it is read."""

import json
from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import Any

import numpy as np

from engine.batch.reading import add_reading_arguments, read_logs, refuse, warn
from engine.model.curve import Curve

# The values are right whatever the answer to these, so they are reported and not refused.
_HARMLESS = ("hole", "datum", "part")


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE")
    parser.add_argument("--json", action="store_true", help="print JSON, in SI units")
    add_reading_arguments(parser)


def run(options: Namespace) -> None:
    (imported,) = read_logs([options.file], options)
    plan = imported.plan
    refuse([question for question in plan.questions if question.topic not in _HARMLESS], options.file.name)
    warnings = [*imported.notes, *(f"{question.text}; see {question.option}." for question in plan.questions)]
    if plan.holes and plan.holes != plan.all_holes:
        warnings.append(f"Only {', '.join(plan.holes)} is shown.")
    summary: dict[str, Any] = {
        "kind": "log",
        "well": imported.well_name,
        "datum": plan.datum if plan.seafloor_depth is None else "seafloor",
        "holes": plan.all_holes,
        "depth_m": [float(imported.depth[0]), float(imported.depth[-1])],
        "samples": int(imported.depth.size),
        "curves": [_curve(curve) for curve in imported.curves],
        "warnings": warnings,
    }
    warn(warnings)
    if options.json:
        print(json.dumps(summary, indent=1))
        return
    top, base = summary["depth_m"]
    print(f"{summary['well']}: {summary['samples']} samples, {top:g} to {base:g} m below the {summary['datum']}")
    for curve in summary["curves"]:
        print("  {name:<24} {role:<21} {valid:>8} values  {min:>11.6g} to {max:<11.6g} {unit}".format(**curve))


def _curve(curve: Curve) -> dict[str, object]:
    values = curve.values[np.isfinite(curve.values)]
    return {
        "name": curve.name,
        "role": curve.role,
        "unit": curve.unit,
        "valid": int(values.size),
        "min": float(values.min()),
        "max": float(values.max()),
    }
