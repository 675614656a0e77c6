"""Remembers results by their inputs, so that an edit recomputes only what it touches."""

from collections.abc import Callable
from typing import Any, TypeVar

Result = TypeVar("Result")
_Entries = dict[object, list[tuple[tuple[object, ...], Any]]]
_MOST_PER_FUNCTION = 400


class Memo:
    """Arguments are compared with ==, so arrays must be wrapped in a Value or an object compared by identity."""

    def __init__(self) -> None:
        self._used: _Entries = {}
        self._earlier: _Entries = {}

    def __call__(self, function: Callable[..., Result], *arguments: object) -> Result:
        used = self._used.setdefault(function, [])
        result: Result
        for known, result in used:
            if known == arguments:
                return result
        entry = next((entry for entry in self._earlier.get(function, ()) if entry[0] == arguments), None)
        result = entry[1] if entry else function(*arguments)
        used.append((arguments, result))
        del used[:-_MOST_PER_FUNCTION]
        return result

    def sweep(self) -> None:
        """Forget what has not been asked for since the last sweep."""
        self._earlier, self._used = self._used, {}
