"""The Gathers workspace."""

from hydrate_gui.workspace import Workspace


class GathersWorkspace(Workspace):
    pass
