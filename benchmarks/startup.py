"""From launch to the first paint, beside a bare pyqtgraph window."""

import statistics
import subprocess
import sys
import time

from common import announce, report

WATCH = """
import os
from PySide6.QtCore import QEvent, QObject, QTimer
from PySide6.QtWidgets import QApplication
application = QApplication([])

class Watch(QObject):
    def eventFilter(self, watched, event):
        if event.type() == QEvent.Type.Paint:
            QTimer.singleShot(0, lambda: (print(flush=True), os._exit(0)))
        return False

watch = Watch()
show = application.exec
application.exec = lambda: (application.installEventFilter(watch), show())
"""
PROGRAMS = {
    "pyqtgraph": "import pyqtgraph; plot = pyqtgraph.PlotWidget(); plot.show(); application.exec()",
    "hydrate": "from hydrate_gui.main import main; main([])",
}


def launch(program: str) -> float:
    start = time.perf_counter()
    subprocess.run([sys.executable, "-c", WATCH + program], check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - start


if __name__ == "__main__":
    announce()
    rounds = [{name: launch(program) for name, program in PROGRAMS.items()} for _ in range(8)][1:]
    seconds = {name: statistics.median(times[name] for times in rounds) for name in PROGRAMS}
    for name, median in seconds.items():
        report(f"Window up: {name}", median, "s")
    report("Window up: ratio", seconds["hydrate"] / seconds["pyqtgraph"], "×", at_most=2)
