"""The base of every immutable value, and the declaration of a setting."""

import hashlib
import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Annotated, Any, Self

import numpy as np
from numpy.typing import NDArray
from pydantic import (
    BaseModel,
    ConfigDict,
    Field,
    PlainSerializer,
    PlainValidator,
    SerializationInfo,
    ValidationError,
    ValidationInfo,
)

from engine.errors import InputError
from engine.physics.arrays import Array


def _read_array(value: object, info: ValidationInfo, kind: type = np.float64) -> Array:
    if isinstance(value, str) and info.context is not None:
        value = info.context(value)
    try:
        with np.errstate(over="ignore"):
            array: Array = np.asarray(value, dtype=kind)
    except (TypeError, OverflowError) as error:
        raise ValueError("must be an array of numbers") from error
    if not array.ndim:
        raise ValueError("must be an array of numbers")
    if array.flags.writeable:
        array = array.copy()
        array.flags.writeable = False
    return array


def _write_array(array: Array, info: SerializationInfo) -> str:
    name = hashlib.sha256(repr(array.shape).encode() + array.tobytes()).hexdigest()[:32]
    if info.context is not None:
        info.context[name] = array
    return name


# In JSON an array is the hash of its contents. The context of a dump collects the arrays by that
# name, and the context of a load is a function that fetches them.
FrozenArray = Annotated[Array, PlainValidator(_read_array), PlainSerializer(_write_array, when_used="json")]
FrozenSamples = Annotated[
    NDArray[np.float32],
    PlainValidator(lambda value, info: _read_array(value, info, np.float32)),
    PlainSerializer(_write_array, when_used="json"),
]
Colour = Annotated[str, Field(pattern=r"^#[0-9a-fA-F]{6}$")]


@dataclass(frozen=True)
class Hints:
    """What a form needs to know about a setting, beyond its label, type and range."""

    unit: str = ""
    step: float | None = None
    blank: str = ""  # what an empty field means
    when: Mapping[str, Sequence[object]] = field(default_factory=dict)  # shown only while these fields hold these
    choose: str = ""  # the value names a "curve", "well", "role" or "colour"
    roles: tuple[str, ...] = ()  # limits the curves to choose from


def setting(
    default: object,
    label: str,
    help: str = "",
    limits: tuple[float, float] | None = None,
    **hints: Any,
) -> Any:
    """Declare a parameter once, for forms, validation, the session file and exports."""
    low, high = limits or (None, None)
    info: Any = Field(default, title=label, description=help, ge=low, le=high)
    info.metadata.append(Hints(**hints))
    return info


class Value(BaseModel):
    """An immutable, validated value that compares by content, arrays included."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)

    def replace(self, **changes: object) -> Self:
        """A checked copy with some fields changed."""
        return self.checked(**{name: getattr(self, name) for name in type(self).model_fields} | changes)

    @classmethod
    def checked(cls, **fields: object) -> Self:
        """Build from a user's numbers; a refusal names the setting and its range."""
        try:
            return cls(**fields)
        except ValidationError as error:
            problem = error.errors()[0]
            reason = problem["msg"].removeprefix("Value error, ")
            if problem["loc"] and (name := str(problem["loc"][0])) in cls.model_fields:
                label = cls.model_fields[name].title or name
                if problem["type"] in ("greater_than_equal", "less_than_equal") and (limits := cls.limits(name)):
                    span = f"{limits[0]:g} and {limits[1]:g} {cls.hints(name).unit}".strip()
                    reason = f"{label} must be between {span}, not {problem['input']:g}."
                else:
                    reason = f"{label}: {reason}."
            raise InputError(reason) from None

    @classmethod
    def hints(cls, name: str) -> Hints:
        return next((item for item in cls.model_fields[name].metadata if isinstance(item, Hints)), Hints())

    @classmethod
    def limits(cls, name: str) -> tuple[float, float] | None:
        metadata = cls.model_fields[name].metadata
        bounds = [getattr(item, side) for side in ("ge", "le") for item in metadata if hasattr(item, side)]
        return (bounds[0], bounds[1]) if len(bounds) == 2 else None

    def applies(self, name: str) -> bool:
        """Whether a field is a setting that matters, given the others."""
        return bool(type(self).model_fields[name].title) and all(
            getattr(self, other) in values for other, values in self.hints(name).when.items()
        )

    def described(self) -> Iterator[tuple[str, str]]:
        """The label and the value, as text, of each setting that applies."""
        for name, info in type(self).model_fields.items():
            value, hints = getattr(self, name), self.hints(name)
            if self.applies(name) and value != ():
                text = hints.blank if value is None else f"{_text(value)} {hints.unit}".strip()
                yield info.title or name, text

    @cached_property
    def fingerprint(self) -> str:
        return hashlib.sha256(json.dumps(self.model_dump(mode="json")).encode()).hexdigest()

    def __getstate__(self) -> dict[Any, Any]:
        """Without cached properties, which can outweigh the fields."""
        return super().__getstate__() | {"__dict__": {name: getattr(self, name) for name in type(self).model_fields}}

    def __eq__(self, other: object) -> bool:
        if self is other:
            return True
        return type(self) is type(other) and all(
            _same(getattr(self, name), getattr(other, name)) for name in type(self).model_fields
        )

    def __hash__(self) -> int:
        return hash((type(self), getattr(self, "id", None)))


def _same(first: object, second: object) -> bool:
    if first is second:
        return True
    if isinstance(first, np.ndarray) and isinstance(second, np.ndarray):
        return np.array_equal(first, second, equal_nan=True)
    if isinstance(first, dict) and isinstance(second, dict):
        return first.keys() == second.keys() and all(_same(value, second[key]) for key, value in first.items())
    return not isinstance(first, np.ndarray) and not isinstance(second, np.ndarray) and first == second


def _text(value: object) -> str:
    if isinstance(value, Value):
        return ", ".join(f"{label} {text}" for label, text in value.described())
    if isinstance(value, tuple):
        return "; ".join(map(_text, value))
    if isinstance(value, bool):
        return "yes" if value else "no"
    return f"{value:.6g}" if isinstance(value, float) else str(value)
