"""An impedance inversion of a line."""

from engine.model.value import Value, setting


class ImpedanceStudy(Value):
    id: str
    name: str = setting(..., "Name")
