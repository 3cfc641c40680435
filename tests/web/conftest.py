import pytest

from tests.support.web import serving


@pytest.fixture
def server():
    with serving() as running:
        yield running


@pytest.fixture
def classroom():
    with serving(classroom=True) as running:
        yield running
