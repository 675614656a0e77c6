"""The work done on a line's gathers."""

from engine.model.value import Value


class GatherWork(Value):
    pass
