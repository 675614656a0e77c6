"""The array types, for layers that may not import the physics."""

from engine.physics.arrays import Array, Flags, Indices, Numbers

__all__ = ["Array", "Flags", "Indices", "Numbers"]
