"""Addresses of the items in a session, and edits at an address.

A path alternates field names and, inside a tuple, item ids: ("wells", "well-1", "zones", "zone-2").
"""

from collections.abc import Iterable
from typing import Any, TypeVar

from engine.model.value import Value

ItemPath = tuple[str, ...]
Root = TypeVar("Root", bound=Value)


def find(root: object, path: ItemPath) -> Any:
    """The item at a path, or None if it has gone."""
    for step in path:
        if isinstance(root, tuple):
            root = next((item for item in root if item.id == step), None)
        else:
            root = getattr(root, step, None)
    return root


def put(root: Root, path: ItemPath, item: object) -> Root:
    """A copy of the root with the item at a path replaced. A new id is appended; None removes an id."""
    updated: Root = _put(root, path, item)
    return updated


def change(root: Root, path: ItemPath, **fields: object) -> Root:
    """A copy of the root with some fields of the item at a path changed."""
    return put(root, path, find(root, path).replace(**fields))


def _put(parent: Any, path: ItemPath, item: object) -> Any:
    if not path:
        return item
    step, child = path[0], _put(find(parent, path[:1]), path[1:], item)
    if not isinstance(parent, tuple):
        return parent.replace(**{step: child})
    children = [child if old.id == step else old for old in parent]
    if all(old.id != step for old in parent):
        children.append(child)
    return tuple(kept for kept in children if kept is not None)


def unused(wanted: str, taken: Iterable[str], pattern: str = "{} ({})") -> str:
    """The wanted name, or the first numbered form of it that is free."""
    names, name, number = set(taken), wanted, 1
    while name in names:
        number += 1
        name = pattern.format(wanted, number)
    return name


def new_id(prefix: str, items: Iterable[Any]) -> str:
    return unused(prefix, (item.id for item in items), "{}-{}")


def require_unique_ids(*groups: Iterable[Any]) -> None:
    for group in groups:
        ids = [item.id for item in group]
        if len(set(ids)) != len(ids):
            raise ValueError("two items share an id")
