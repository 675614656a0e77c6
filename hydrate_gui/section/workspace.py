"""The Seismic workspace."""

from hydrate_gui.workspace import Workspace


class SeismicWorkspace(Workspace):
    pass
