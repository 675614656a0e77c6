"""The Map workspace."""

from hydrate_gui.workspace import Workspace


class MapWorkspace(Workspace):
    pass
