import os
from pathlib import Path

import pytest

CHECKOUT = Path(__file__).parents[2]


@pytest.fixture(scope="session", autouse=True)
def command():
    """The checkout's own command, unless another is named."""
    os.environ.setdefault("SDBS_COMMAND", str(CHECKOUT / "bin" / "sdbs.js"))


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
