import pytest

from speakcall.console import feed
from speakcall.console.sources import log_file


@pytest.fixture(autouse=True)
def _impatient(monkeypatch):
    monkeypatch.setattr(feed, "RETRY_SECONDS", 0.02)
    monkeypatch.setattr(feed, "STEADY_SECONDS", 0.2)
    monkeypatch.setattr(log_file, "GRACE_SECONDS", 0.1)
