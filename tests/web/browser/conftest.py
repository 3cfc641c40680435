import pytest

from tests.support.browser import chromium


@pytest.fixture(scope="module")
def _chromium(tmp_path_factory):
    with chromium(tmp_path_factory.mktemp("browser")) as running:
        yield running


@pytest.fixture
def browser(_chromium):
    _chromium.faults.clear()
    yield _chromium
    _chromium.close_pages()
    assert _chromium.faults == []
