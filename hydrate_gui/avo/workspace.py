"""The AVO workspace."""

from hydrate_gui.workspace import Workspace


class AvoWorkspace(Workspace):
    pass
