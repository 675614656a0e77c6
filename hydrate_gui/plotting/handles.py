"""Whatever can be grabbed on a plot."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QPointF, Qt

from engine.model.arrays import Array
from hydrate_gui.plotting.frame import Frame, Place

_REACH = 6.0  # pixels
Mover = Callable[[float, float], object]


@dataclass(frozen=True, eq=False)
class Handle:
    """A point if it has x and y, a rule if it has one of them, or else a broken line."""

    panel: str | None  # None is every panel
    hint: str
    drag: Mover | None
    x: float | None = None
    y: float | None = None
    line: tuple[Array, Array] | None = None
    scale: int = 0
    colour: str = ""
    select: Callable[[], object] | None = None
    double_click: Mover | None = None

    @property
    def is_point(self) -> bool:
        return self.x is not None and self.y is not None

    @property
    def pointer(self) -> Qt.CursorShape:
        if self.is_point or self.line is not None:
            return Qt.CursorShape.SizeAllCursor if self.drag else Qt.CursorShape.PointingHandCursor
        return Qt.CursorShape.SizeVerCursor if self.x is None else Qt.CursorShape.SizeHorCursor

    def nearest(self, frame: Frame, point: QPointF) -> QPointF:
        """Its nearest point to a pixel."""
        if self.line is None:
            x = point.x() if self.x is None else float(frame.across(self.x, self.scale))
            return QPointF(x, point.y() if self.y is None else float(frame.down(self.y)))
        nodes = frame.across(self.line[0], self.scale) + 1j * frame.down(self.line[1])
        target, starts, steps = complex(point.x(), point.y()), nodes[:-1], np.diff(nodes)
        shares = ((target - starts) * steps.conj()).real / np.maximum(np.abs(steps) ** 2, 1e-12)
        feet = starts + np.clip(shares, 0, 1) * steps
        foot = feet[np.argmin(np.nan_to_num(np.abs(feet - target), nan=np.inf))]
        return QPointF(foot.real, foot.imag)


def handle_at(handles: Sequence[Handle], place: Place) -> Handle | None:
    """The nearest within reach. A point wins over a line that runs through it."""
    found = []
    for handle in handles:
        if handle.panel in (None, place.panel) and handle.scale < len(place.frame.panel.scales):
            offset = handle.nearest(place.frame, place.point) - place.point
            if (distance := float(np.hypot(offset.x(), offset.y()))) <= _REACH + 2 * handle.is_point:
                found.append((not handle.is_point, distance, handle))
    return min(found, key=lambda item: item[:2])[2] if found else None
