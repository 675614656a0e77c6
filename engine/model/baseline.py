"""A broken line against depth: a baseline that is fitted or drawn."""

from typing import Self

import numpy as np
from pydantic import model_validator

from engine.model.value import Value
from engine.physics.arrays import Array, as_array


class Polyline(Value):
    """Nodes (depth, value), joined by straight lines and level beyond the ends."""

    nodes: tuple[tuple[float, float], ...]

    @model_validator(mode="after")
    def _check(self) -> Self:
        if not self.nodes or list(self.nodes) != sorted(self.nodes):
            raise ValueError("a baseline needs nodes in order of depth")
        return self

    @classmethod
    def through(cls, depth: object, values: object) -> "Polyline":
        return cls(nodes=tuple(sorted(zip(as_array(depth).tolist(), as_array(values).tolist(), strict=True))))

    def at(self, depth: Array) -> Array:
        nodes = as_array(self.nodes)
        return as_array(np.interp(depth, nodes[:, 0], nodes[:, 1]))

    def without(self, index: int) -> "Polyline":
        return Polyline(nodes=self.nodes[:index] + self.nodes[index + 1 :]) if len(self.nodes) > 1 else self

    def with_node(self, depth: float, value: float, replacing: int | None = None) -> "Polyline":
        others = [node for index, node in enumerate(self.nodes) if index != replacing]
        return Polyline(nodes=tuple(sorted([*others, (depth, value)])))
