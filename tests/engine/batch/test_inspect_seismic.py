import json

import numpy as np
import pytest
import segyio

from engine.batch.main import main


@pytest.fixture
def inspect(capsys):
    return lambda path, *options: (main(["inspect", str(path), *options]), *capsys.readouterr())


def test_json_and_plain_output(inspect, tmp_path):
    path = tmp_path / "line.csv"
    segyio.tools.from_array2D(path, np.arange(-5, 7, dtype=np.float32).reshape(3, 4), dt=500, delrt=3400)
    status, output, errors = inspect(path, "--json")
    summary = json.loads(output)
    expected = {"traces": 3, "samples": 4, "interval_ms": 0.5, "start_ms": 3400, "min": -5, "max": 6}
    assert (status, {key: summary[key] for key in expected}) == (0, expected)
    assert errors.splitlines() == [f"warning: {warning}" for warning in summary["warnings"]] != []
    assert "3 traces of 4 samples, every 0.5 ms from 3400 ms" in inspect(path)[1]
    assert inspect(path, "--interval", "0")[::2] == (
        2,
        "error: Sample interval must be between 0.001 and 1000 ms, not 0.\n",
    )


def test_a_missing_interval_names_the_option(inspect, data):
    status, output, errors = inspect(data / "seismic/formats/small.su")
    assert (status, output, errors.count("\n"), "--interval" in errors) == (2, "", 1, True)
    assert json.loads(inspect(data / "seismic/formats/small.su", "--json", "--interval", "2")[1])["interval_ms"] == 2


def test_a_volume_is_shown_whole_unless_a_line_is_chosen(inspect, data):
    whole = json.loads(inspect(data / "seismic/formats/f3.sgy", "--json")[1])
    line = json.loads(inspect(data / "seismic/formats/f3.sgy", "--json", "--inline", "111")[1])
    assert (whole["traces"], "--inline" in whole["warnings"][-1], line["traces"]) == (414, True, 18)


def test_the_volve_well_files_are_logs(inspect, data):
    for name in ("15_9-19.csv", "volve_checkshot_15_9_19A.txt"):
        assert json.loads(inspect(data / "seismic/volve" / name, "--json")[1])["kind"] == "log"
    assert "--depth-column" in inspect(data / "seismic/volve/volve_path_15_9-19_A.txt")[2]
