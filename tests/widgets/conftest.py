import pytest
from ipywidgets import CallbackDispatcher

from nigar_teach.widgets.live import sizes, slow_work


@pytest.fixture(autouse=True)
def desk_size(monkeypatch):
    monkeypatch.delenv("NIGAR_TEACH_PROJECTOR", raising=False)
    monkeypatch.delenv("NIGAR_TEACH_PICTURES", raising=False)
    monkeypatch.setattr(sizes, "_chosen", None)


@pytest.fixture
def slow_fits(monkeypatch):
    """Each turn of slow work does one part of it, whatever the speed of the machine."""
    monkeypatch.setattr(slow_work, "_TURN", 0)


@pytest.fixture(autouse=True)
def loud_buttons(monkeypatch):
    """ipywidgets only logs an error in a button's callback; let it fail the test."""

    def call(dispatcher, *arguments, **options):
        for callback in dispatcher.callbacks:
            callback(*arguments, **options)

    monkeypatch.setattr(CallbackDispatcher, "__call__", call)
