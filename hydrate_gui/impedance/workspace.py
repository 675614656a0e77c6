"""The Impedance workspace."""

from hydrate_gui.workspace import Workspace


class ImpedanceWorkspace(Workspace):
    pass
