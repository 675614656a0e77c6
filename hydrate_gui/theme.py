"""Light and dark."""

from PySide6.QtCore import QSettings, Qt
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication

THEMES = ("System", "Light", "Dark")
_Role = QPalette.ColorRole
# Light, then dark.
_COLOURS = {
    (_Role.Window, _Role.Button): ("#f3f4f6", "#26292e"),
    (_Role.Base, _Role.ToolTipBase, _Role.Light): ("#ffffff", "#191b1f"),
    (_Role.AlternateBase, _Role.Midlight): ("#f6f7f9", "#202328"),
    (_Role.WindowText, _Role.Text, _Role.ButtonText, _Role.ToolTipText): ("#1d2129", "#e3e6ea"),
    (_Role.PlaceholderText,): ("#69717d", "#939aa5"),
    (_Role.Mid, _Role.Dark): ("#c3c8d0", "#484d56"),
    (_Role.Highlight, _Role.Accent): ("#0b7f72", "#12897c"),
    (_Role.HighlightedText,): ("#ffffff", "#ffffff"),
    (_Role.Link,): ("#0b6fc2", "#6cb4f5"),
}


def chosen() -> str:
    name = QSettings().value("theme")
    return name if name in THEMES else THEMES[0]


def apply(name: str) -> None:
    QSettings().setValue("theme", name)
    dark = name == "Dark" or (name == "System" and QApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark)
    palette = QPalette()
    for roles, colours in _COLOURS.items():
        for role in roles:
            palette.setColor(role, QColor(colours[dark]))
    for role in (_Role.WindowText, _Role.Text, _Role.ButtonText):
        palette.setColor(QPalette.ColorGroup.Disabled, role, QColor("#70767f" if dark else "#a0a6af"))
    if QApplication.style().name() != "fusion":
        QApplication.setStyle("Fusion")
    QApplication.setPalette(palette)
    # Fusion outlines a tick box in a darker shade of the window, which on a dark one cannot be seen.
    palette.setColor(_Role.Window, QColor("#a8afb9") if dark else palette.window().color())
    QApplication.setPalette(palette, "QCheckBox")  # type: ignore[arg-type]
