import os
import threading
from pathlib import Path

import pytest
from hypothesis import settings

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
settings.register_profile("seeded", derandomize=True, max_examples=60, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def data():
    """The folder of public field data, which is not part of the project."""
    folder = Path(__file__).resolve().parents[2] / "shared" / "data"
    if not folder.is_dir():
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)("../shared/data is absent")
    return folder


@pytest.fixture(scope="session")
def whole_example():
    from engine.example.survey import example_session

    return example_session()


@pytest.fixture(scope="session")
def example(whole_example):
    """The Cascadia-like part: three wells, the stacked lines and the gathers over them."""
    lines = tuple(line for line in whole_example.lines if line.id.startswith(("dip", "strike", "ridge")))
    return whole_example.replace(wells=whole_example.wells[:3], lines=lines, impedance=())


@pytest.fixture(autouse=True)
def no_leaked_threads():
    before = set(threading.enumerate())
    yield
    assert not [
        thread.name
        for thread in threading.enumerate()
        if thread not in before and thread.name.startswith(("jobs", "pool"))
    ]
