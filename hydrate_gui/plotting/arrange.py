"""Divides a widget among a figure's panels."""

from PySide6.QtCore import QRect, QSize
from PySide6.QtGui import QFontMetrics

from engine.figures.spec import Figure, Panel, shares_y
from hydrate_gui.plotting.frame import Frame

_GAP = 4
_MOST_NAMES = 7
BAR_WIDTH = 10


def header_rows(panel: Panel) -> list[list[int]]:
    """For each scale of a track, the places in its legend of the curves that are named in the header."""
    legend = panel.legend[:_MOST_NAMES]
    return [[place for place, layer in enumerate(legend) if layer.scale == scale] for scale in range(len(panel.scales))]


def ruler_width(panel: Panel, metrics: QFontMetrics) -> int:
    widest = max((metrics.horizontalAdvance(name) for name in panel.y.categories), default=0)
    return max(widest, metrics.horizontalAdvance("0000.0")) + 8


def arrange(figure: Figure, size: QSize, metrics: QFontMetrics) -> list[Frame]:
    line = metrics.height()
    heights = figure.heights or [1.0] * len(figure.rows)
    # Rows of one panel each share their margins, so that linked x axes line up.
    stacked = all(len(row) == 1 for row in figure.rows)
    frames, top = [], 0.0
    for row, share in zip(figure.rows, heights, strict=True):
        height = size.height() * share / sum(heights)
        if row[0].track:
            above = line * max(1 + sum(len(names) + 1 for names in header_rows(panel)) for panel in row) + 6
            above, below = min(above, int(0.45 * height)), _GAP
        else:
            above, below = (line + 6 if any(panel.title for panel in row) else 8), 2 * line + 8
        margins = []
        for index, panel in enumerate(row):
            peers = figure.panels if stacked else [panel]
            left = line + max(ruler_width(peer, metrics) for peer in peers) if not shares_y(row, index) else 0
            bar = BAR_WIDTH + 12 + line + metrics.horizontalAdvance("-0.000")
            margins.append((left, bar if any(peer.colour_bar for peer in peers) else _GAP if panel.track else 12))
        spare = max(size.width() - sum(map(sum, margins)), 8 * len(row))
        x = 0.0
        for index, (panel, (left, right)) in enumerate(zip(row, margins, strict=True)):
            width = left + right + spare * panel.width / sum(other.width for other in row)
            outer = QRect(round(x), round(top), round(x + width) - round(x), max(round(height), above + below + 8))
            plot = outer.adjusted(left, above, -right, -below)
            plot.setWidth(max(plot.width(), 2))
            frames.append(Frame(panel, outer, plot, not shares_y(row, index)))
            x += width
        top += height
    return frames
