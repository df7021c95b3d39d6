"""A stored kernel is the one that deriving gives, and never outlasts a change of the source."""

import sys

import pytest

import chainsym.derivations
from chainsym import cache
from chainsym.auditing.stored_kernels import stored_kernel

PAPER = """
import chainsym
paper = chainsym.Paper("spring")
F, c = paper.symbol("F", "kN", "force"), paper.symbol("c", "N/mm")
x = paper.symbol("x", "mm", range=(0, 5))
paper.kernel("force", paper.premise("hooke", F, {factor} * c * x), defaults={{c: 2}})
"""


@pytest.fixture
def anew(tmp_path, monkeypatch):
    """Asks for the kernel as a new process would, and says whether it was derived."""
    (tmp_path / "papers" / "spring").mkdir(parents=True)
    monkeypatch.setenv("CHAINSYM_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setattr(chainsym.derivations, "__path__", [str(tmp_path / "papers")])
    monkeypatch.setattr(sys, "dont_write_bytecode", True)

    def ask(factor):
        (tmp_path / "papers" / "spring" / "__init__.py").write_text(PAPER.format(factor=factor))
        kernel = stored_kernel("spring.force")
        return kernel, sys.modules.pop("chainsym.derivations.spring", None) is not None

    return ask


def test_it_is_derived_once_for_each_state_of_the_source(anew, monkeypatch):
    (first, was_derived), (second, was_derived_again) = anew(1), anew(1)
    assert (was_derived, was_derived_again) == (True, False)
    assert (second.expr, second.parameters, second.unit) == (first.expr, first.parameters, "N")
    assert second(x=0.001) == 2
    assert anew(3)[0](x=0.001) == 6
    monkeypatch.setattr(cache, "code_version", lambda: "another")
    assert anew(3)[1]


def test_an_entry_that_cannot_be_read_is_derived_again(anew, monkeypatch):
    monkeypatch.setattr(cache, "read", lambda key: b"no pickle")
    assert anew(1)[0](x=0.001) == 2


def test_a_users_paper_is_never_stored(tmp_path, monkeypatch):
    monkeypatch.setenv("CHAINSYM_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.chdir(tmp_path)
    (tmp_path / "clutch.py").write_text(PAPER.format(factor=1))
    assert stored_kernel("clutch.py.force")(x=0.001) == 2
    assert not (tmp_path / "cache").exists()
