import gc
import json
import os
import tempfile
import uuid
from dataclasses import dataclass
from pathlib import Path

import pytest
from hypothesis import settings

from chainsym.cli.main import main

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=50)
settings.load_profile("seeded")
# The tests keep every core busy already. Those of the workers ask for them.
os.environ.setdefault("CHAINSYM_WORKERS", "0")
# A failure inside chainsym is otherwise only noted beside an undecided verdict.
os.environ.setdefault("CHAINSYM_STRICT", "1")
# Nor may a notebook, or a fixture of wider scope, write to the user's cache.
_CACHES = tempfile.TemporaryDirectory(prefix="chainsym-tests-", ignore_cleanup_errors=True)
os.environ["CHAINSYM_CACHE_DIR"] = _CACHES.name
# As the command line does: SymPy makes so many objects that collecting takes a tenth of the time.
gc.set_threshold(200_000)


def pytest_collection_modifyitems(items):
    """The longest files first, so that no core is left to finish one of them alone."""
    slow = ["mutation", "publishing", "released", "notebooks"]
    ranks = {folder: rank for rank, folder in enumerate(slow)}
    items.sort(key=lambda item: ranks.get(item.path.parent.name, len(slow)))


@pytest.fixture(autouse=True)
def _own_cache(monkeypatch):
    """No test is answered with what another one, or a patch of it, has found."""
    monkeypatch.setenv("CHAINSYM_CACHE_DIR", str(Path(_CACHES.name, uuid.uuid4().hex)))


@dataclass
class Run:
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def cli(capsys):
    """Run the command line in this process: `cli("audit", "--json").json`."""

    def run(*words):
        status = main([str(word) for word in words])
        return Run(status, *capsys.readouterr())

    return run


@pytest.fixture(scope="session")
def reference():
    """The folder of outside data with published answers."""
    folder = os.environ.get("CHAINSYM_REFERENCE_DATA")
    if not folder:
        pytest.skip("CHAINSYM_REFERENCE_DATA does not name the folder of reference data")
    return Path(folder)
