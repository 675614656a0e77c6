"""An AVO curve, its prior and the runs made on it."""

from engine.model.value import Value, setting


class AvoCase(Value):
    id: str
    name: str = setting(..., "Name")
