"""What a forecast need not import. benchmarks/speed.py has the times."""

import subprocess
import sys

PROGRAM = """
import atexit, sys
from reportgen.cli import main

@atexit.register
def on_the_way_out():
    print(*list(sys.modules))
    import numpy
    numpy.testing.assert_equal(1, 1)
    print("still usable")

main()
"""
NEEDLESS = {
    *("pandas", "matplotlib", "scipy.stats", "numpy.f2py.f2py2e", "yaml.reader"),
    *("numpy.testing.overrides", "runsize.assembly.region.joining"),
}


def test_a_forecast_leaves_out_what_it_does_not_use(data):
    command = [sys.executable, "-c", PROGRAM, "forecast", data, "--model=arima", "--model=sibling"]
    *_, modules, last = subprocess.check_output(command, text=True).splitlines()
    assert {"runsize.kernels.arima", "scipy.special"} <= set(modules.split())
    assert NEEDLESS & set(modules.split()) == set()
    assert last == "still usable"
