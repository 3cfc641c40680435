import pytest

from speakcall.fleet.demonstration import demonstration_fleet
from speakcall.fleet.directory import Directory
from speakcall.training.grading.grader import Grader
from speakcall.training.grading.task import Expected, Procedure


@pytest.fixture(scope="session")
def demonstration():
    return Directory(fleet=demonstration_fleet())


@pytest.fixture(scope="session")
def grade():
    """Grade a typed answer by one state's rules, without a fleet."""

    def run(model, answer, state="HE", procedure=None, **expected):
        grader = Grader(Directory(state=state), Procedure(**procedure or {}))
        return grader.grade_text(Expected((model,), **expected), answer)

    return run
