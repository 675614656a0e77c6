"""Damaged log files."""

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from engine.errors import InputError

LAS = (
    b"~V\nVERS. 2.0 :\nWRAP. %b :\n~W\nSTRT.M 1 :\nSTOP.M 3 :\nNULL. -999.25 :\nWELL. A :\n"
    b"~C\nDEPT.M : Depth\nDT.US/F : Sonic\nRHOB.G/CC :\n~A\n1%b200 1.6\n2%b190 -999.25\n3%b180 1.8\n"
)
SAMPLES = [
    b'Title\nHole,Depth,Sh,Vp (km/s),Note\n,m,%,,\nA,1,0,1.5,"a, b"\nA,2,30,1.6,\nB,3,,1.7,c\n',
    b"HOLE:\t1A\nDEPTH_LSF\tRHOB\tDepth\tCl\nm\tg/cm3\tm\tmM\n1.0\t1.6\t5\t550\n1.5\t-999.25\t6\t540\n",
    LAS % (b"NO", b" ", b" ", b" "),
    LAS % (b"YES", b"\n", b"\n", b"\n"),
]
PIECES = st.sampled_from(
    [b"", b"1e308", b"-1e308", b"nan", b"1e-320", *(bytes([byte]) for byte in b'\n\t ,;".:~#-0(%')]
)
EDITS = st.lists(st.tuples(st.integers(0, 170), st.integers(0, 8), PIECES | st.binary(max_size=3)), max_size=5)


@settings(max_examples=400, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(content=st.sampled_from(SAMPLES), edits=EDITS, cut=st.integers(0, 60))
def test_cut_and_altered_files_give_data_or_an_input_error(read, content, edits, cut):
    for start, length, piece in edits:
        start %= len(content) + 1
        content = content[:start] + piece + content[start + length :]
    try:
        log = read(content[: len(content) - cut])
    except InputError as error:
        assert str(error).startswith("log.txt: ")
    else:
        assert log.depth == sorted(log.depth)
        assert not any(np.isinf(curve.values).any() for curve in log.curves.values())


def test_a_missing_file_is_named(read, tmp_path):
    with pytest.raises(InputError, match=r"absent\.las"):
        read(tmp_path / "absent.las")
