"""The store on disk: damage, another version and a full folder cost time and nothing else."""

import os
from concurrent.futures import ThreadPoolExecutor

import pytest

from chainsym import InputError, cache


@pytest.fixture(autouse=True)
def _empty_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("CHAINSYM_CACHE_DIR", str(tmp_path))


@pytest.mark.parametrize(
    "damage", [lambda b: b"", lambda b: b[:-1], lambda b: b + b"\0", lambda b: bytes(len(b))]
)
def test_a_damaged_file_is_not_read(tmp_path, damage):
    cache.write("key", b"code")
    assert cache.read("key") == b"code"
    (file,) = tmp_path.rglob("*.bin")
    file.write_bytes(damage(file.read_bytes()))
    assert cache.read("key") is None


def test_a_sound_file_under_another_name_is_not_read(tmp_path):
    cache.write("one", b"first")
    cache.write("two", b"second")
    first, second = tmp_path.rglob("*.bin")
    contents = first.read_bytes(), second.read_bytes()
    first.write_bytes(contents[1])
    second.write_bytes(contents[0])
    assert (cache.read("one"), cache.read("two")) == (None, None)


def test_a_value_is_computed_once_for_each_version_of_the_code(monkeypatch):
    assert [cache.remembered("key", lambda n=n: n) for n in (0, 1)] == [0, 0]
    monkeypatch.setattr(cache, "code_version", lambda: "another")
    assert cache.remembered("key", lambda: 2) == 2


def test_the_version_of_a_library_is_part_of_that_of_the_code(tmp_path, monkeypatch):
    before = cache.code_version.__wrapped__()
    (tmp_path / "sympy-99.dist-info").mkdir()
    monkeypatch.syspath_prepend(tmp_path)
    assert cache.code_version.__wrapped__() != before


def test_it_keeps_to_its_size_and_keeps_what_is_used(tmp_path, monkeypatch):
    monkeypatch.setenv("CHAINSYM_CACHE_MB", "1")
    cache.write("used", b"often")
    (used,) = tmp_path.rglob("*.bin")
    for number in range(300):
        cache.write(f"key {number}", bytes(10_000))
        os.utime(used, (0, 0))
        assert cache.read("used") == b"often"
    assert 400_000 < sum(file.stat().st_size for file in tmp_path.rglob("*.bin")) <= 1_000_000


def test_turned_off_it_is_neither_read_nor_written():
    cache.store("old", 1)
    with cache.turned_off():
        cache.store("new", 2)
        assert cache.recall("old") is None
    assert (cache.recall("old"), cache.recall("new")) == (1, None)


def test_a_mistyped_size_is_refused(monkeypatch):
    monkeypatch.setenv("CHAINSYM_CACHE_MB", "1GB")
    with pytest.raises(InputError, match="CHAINSYM_CACHE_MB must be a whole number"):
        cache.recall("key")


def test_writers_side_by_side_never_leave_a_mixture():
    versions = [bytes([n]) * 200_000 for n in range(4)]

    def write_and_read(contents):
        cache.write("key", contents)
        return cache.read("key")

    with ThreadPoolExecutor(4) as pool:
        assert set(pool.map(write_and_read, versions * 5)) <= {*versions, None}
    assert cache.read("key") in versions
