"""Computers on which speakcall cannot run as they are: each gets a cure, and no traceback."""

import os
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest

from speakcall.supported_python import NEWEST, OLDEST
from tests.support.hearing import recorded

ROOT = Path(__file__).parents[1]


def test_the_package_declares_the_range_that_the_program_checks():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    assert project["requires-python"] == f">=3.{OLDEST[1]},<3.{NEWEST[1] + 1}"


@pytest.mark.parametrize("minor", [OLDEST[1] - 1, NEWEST[1] + 1])
@pytest.mark.parametrize(
    "start",
    ["run_module('speakcall', run_name='__main__')", "run_path('script/run')"],
    ids=["module", "script"],
)
def test_an_unsupported_python_gets_one_sentence(minor, start):
    code = (
        "import hashlib, pathlib, runpy, subprocess, sys; sys.path.append('script'); "
        f"sys.version_info = (3, {minor}, 0); runpy.{start}"
    )
    result = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True)
    (line,) = result.stderr.splitlines()
    assert result.returncode == 2
    assert f"nicht 3.{minor}: Bitte Python 3.{NEWEST[1]}" in line


@pytest.mark.parametrize(
    "arguments", [["hear", "ruf.wav"], ["doctor", "--no-sound"], ["demo"]], ids=lambda a: a[0]
)
def test_without_the_visual_c_runtime_its_installer_is_named(tmp_path, arguments):
    recorded(tmp_path / "ruf.wav", "Florian Baunatal")
    (tmp_path / "onnxruntime.py").write_text(
        "raise ImportError('DLL load failed while importing onnxruntime_pybind11_state')"
    )
    result = subprocess.run(
        [sys.executable, "-m", "speakcall", *arguments],
        env=os.environ | {"PYTHONPATH": str(tmp_path)},
        cwd=tmp_path,
        capture_output=True,
        encoding="utf-8",
    )
    output = result.stdout + result.stderr
    assert result.returncode in (1, 2)
    assert "vc_redist.x64.exe" in output
    assert "Traceback" not in output
