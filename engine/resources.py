"""Access to the files shipped in resources/."""

import tomllib
from functools import cache
from importlib.resources import files
from typing import Any


def read_resource(name: str) -> bytes:
    return files("hydrate_resources").joinpath(name).read_bytes()


@cache
def read_toml(name: str) -> dict[str, Any]:
    return tomllib.loads(read_resource(name).decode())
