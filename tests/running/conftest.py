from pathlib import Path

import pytest


@pytest.fixture(autouse=True)
def _own_folder_and_cache(tmp_path, monkeypatch):
    (tmp_path / "work").mkdir()
    monkeypatch.chdir(tmp_path / "work")
    monkeypatch.setenv("CHAINSYM_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.delenv("GITHUB_ACTIONS", raising=False)


@pytest.fixture
def write():
    def written(name, text):
        Path(name).parent.mkdir(exist_ok=True)
        Path(name).write_text(text, encoding="utf-8")
        return name

    return written


@pytest.fixture
def right(write):
    return write("right.md", "$$(a + b)^2 = a^2 + 2ab + b^2$$")


@pytest.fixture
def wrong(write):
    return write("wrong.md", "$$(a + b)^2 = a^2 + ab + b^2$$")
