import json

import pytest

from engine.batch.main import main


@pytest.fixture
def inspect(tmp_path, capsys):
    def inspect(text, *options):
        path = tmp_path / "log.csv"
        path.write_text(text, "utf-8")
        return main(["inspect", str(path), *options]), *capsys.readouterr()

    return inspect


def test_json_is_in_si_and_warnings_go_to_standard_error(inspect):
    status, output, errors = inspect("Depth (ft),den\n200,1.8\n150,-999\n100,1.6\n", "--json")
    summary = json.loads(output)
    assert (status, summary["samples"], summary["depth_m"]) == (0, 3, pytest.approx([30.48, 60.96]))
    assert summary["curves"] == [
        {"name": "den", "role": "density", "unit": "kg/m³", "valid": 2, "min": 1600, "max": 1800}
    ]
    assert errors.splitlines() == [f"warning: {warning}" for warning in summary["warnings"]] != []


def test_plain_output(inspect):
    assert inspect("Depth,GR\n1,50\n2,60\n")[1].startswith("log: 2 samples, 1 to 2 m below the seafloor\n  GR")


@pytest.mark.parametrize(
    ("text", "options", "depth", "value"),
    [
        ("Depth\tX\n1\t1,500\n", ["--decimal", "point"], 1, 1500),
        ("A,GR\n7,50\n", ["--depth-column", "a"], 7, 50),
        ("Depth,GR,Depth,X\n1,50,9,3\n", ["--depth-column", "3"], 9, 3),
        ("Depth (1/100),GR\n100,50\n", ["--depth-unit", "cm"], 1, 50),
        ("Depth,Vp\n1,5000\n", ["--unit", "Vp=ft/s"], 1, 1524),
    ],
)
def test_an_ambiguous_file_names_the_option_that_settles_it(inspect, text, options, depth, value):
    status, output, errors = inspect(text)
    assert (status, output, errors.count("\n")) == (2, "", 1)
    assert options[0] in errors
    summary = json.loads(inspect(text, "--json", *options)[1])
    assert (summary["depth_m"][0], summary["curves"][0]["max"]) == pytest.approx((depth, value))


def test_holes_and_datum_are_reported_and_can_be_chosen(inspect):
    text = "Hole,Depth (mbrf),X\nA,1010,1.5\nB,1020,1.7\nB,1021,9\n"
    summary = json.loads(inspect(text, "--json")[1])
    assert (summary["holes"], summary["datum"], summary["warnings"][-1]) == (
        ["A", "B"],
        "rig floor",
        "Only A is shown.",
    )
    options = ["--json", "--hole", "B", "--seafloor-depth", "1000", "--role", "X=density", "--null", "9"]
    summary = json.loads(inspect(text, *options)[1])
    assert (summary["datum"], summary["depth_m"], summary["curves"][0]["max"]) == ("seafloor", [20, 21], 1700)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--role", "X=speed"], "not a role"),
        (["--role", "Y=vp"], "no column 'Y'"),
        (["--role", "X"], "NAME=VALUE"),
        (["--role", "Note=vp"], "not a curve"),
        (["--unit", "Depth=ft"], "--depth-unit"),
        (["--unit", "X=km/s"], "no role"),
        (["--encoding", "runic"], "not a known text encoding"),
        (["--seafloor-depth", "nan"], "metres"),
    ],
)
def test_an_option_that_cannot_apply_is_refused(inspect, options, cause):
    status, _, errors = inspect("Depth,X,Note\n1,2,clay\n", *options)
    assert status == 2
    assert cause in errors
