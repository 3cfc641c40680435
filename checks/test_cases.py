"""The known faults of real lists, calls and the states' rules, each through the real command."""

import subprocess
import sys
from pathlib import Path

import pytest

CASES = Path(__file__).parents[2] / "shared" / "cases"


@pytest.mark.parametrize("name", ["field", "rules", "states"])
def test_every_case_holds(name):
    speakcall = Path(sys.executable).with_name("speakcall")
    command = [sys.executable, CASES / "run.py", "--command", speakcall, CASES / f"{name}.toml"]
    done = subprocess.run(command, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stdout + done.stderr
