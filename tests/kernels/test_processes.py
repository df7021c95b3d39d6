"""The cache, threads and forks."""

import os
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import sympy as sp

from chainsym.kernels import compiling, machine_code
from chainsym.kernels.kernel import Kernel

needs_the_cache = pytest.mark.skipif(not machine_code.CAN_LINK, reason="no loop is stored here")
SWEEP = """
    import sys
    import numpy as np, sympy as sp
    from chainsym.kernels.kernel import Kernel
    x = sp.Symbol("x")
    kernel = Kernel("k", sum(sp.sin({step} * n * x) for n in range(1, 9)) + sp.exp(x))
    given = np.linspace(0, 1, {size})
    expected = sum(np.sin({step} * n * given) for n in range(1, 9)) + np.exp(given)
    assert np.allclose(kernel(x=given), expected) and kernel(x=0) == 1
    print(*(name for name in ("llvmlite", "numba", "pint", "scipy") if sys.modules.get(name)))
"""


def sweep(step=1, size=100_000):
    return SWEEP.format(step=step, size=size)


def test_small_work_imports_no_compiler(python, tmp_path):
    assert python(sweep(size=10_000), CHAINSYM_CACHE_DIR=tmp_path) == ""
    assert not list(tmp_path.iterdir())


@needs_the_cache
def test_a_second_process_needs_no_numba_unless_the_file_is_damaged(python, tmp_path):
    assert "numba" in python(sweep(), CHAINSYM_CACHE_DIR=tmp_path)
    assert python(sweep(), CHAINSYM_CACHE_DIR=tmp_path) == "llvmlite"
    (file,) = tmp_path.rglob("*.bin")
    damaged = bytearray(file.read_bytes())
    damaged[300] ^= 1
    file.write_bytes(damaged)
    assert "numba" in python(sweep(), CHAINSYM_CACHE_DIR=tmp_path)
    assert file.read_bytes() != damaged


def test_a_changed_formula_is_not_served_the_old_loop(python, tmp_path):
    python(sweep(step=1), CHAINSYM_CACHE_DIR=tmp_path)
    assert "numba" in python(sweep(step=2), CHAINSYM_CACHE_DIR=tmp_path)


def test_without_a_working_numba_numpy_does_the_work_and_says_so_once(monkeypatch, tmp_path):
    monkeypatch.setenv("CHAINSYM_CACHE_DIR", str(tmp_path))
    monkeypatch.setitem(sys.modules, "numba", None)
    monkeypatch.setattr(compiling, "_has_warned", False)
    x, given = sp.Symbol("x"), np.ones(100_000)
    with pytest.warns(RuntimeWarning, match="could not be compiled.*numba") as caught:
        found = [Kernel("k", x + n)(x=given)[-1] for n in (7001, 7001, 7002)]
    assert found == [7002, 7002, 7003]
    assert [warning.filename for warning in caught] == [__file__]


def test_where_linking_is_untested_numba_does_it_and_nothing_is_stored(monkeypatch, tmp_path):
    monkeypatch.setenv("CHAINSYM_CACHE_DIR", str(tmp_path))
    monkeypatch.setattr(machine_code, "CAN_LINK", False)
    monkeypatch.delattr(machine_code, "link")
    kernel = Kernel("k", sp.Symbol("x") + 7003)
    assert (kernel(x=np.ones(100_000)) == 7004).all()
    assert kernel._shortcuts
    assert not list(tmp_path.iterdir())


@needs_the_cache
def test_a_kernel_that_is_called_often_is_compiled_by_another_process(python, tmp_path):
    code = """
        import sys, threading, time
        import numpy as np, sympy as sp
        from chainsym.kernels.kernel import Kernel
        kernel, given = Kernel("k", sp.sin(sp.Symbol("x"))), np.linspace(0, 1, 100)
        for calls in range(5000):
            assert np.allclose(kernel(x=given), np.sin(given))
            if kernel._shortcuts:
                break
            time.sleep(0.02 * (threading.active_count() > 1))
        is_right = np.allclose(kernel(x=given), np.sin(given))
        print(50 < calls < 4999, "numba" in sys.modules, is_right)
    """
    assert python(code, CHAINSYM_CACHE_DIR=tmp_path, CHAINSYM_WORKERS=1) == "True False True"
    assert len(list(tmp_path.rglob("*.bin"))) == 1


def test_a_cache_that_cannot_be_written_is_done_without(tmp_path, monkeypatch):
    (tmp_path / "a file").touch()
    monkeypatch.setenv("CHAINSYM_CACHE_DIR", str(tmp_path / "a file" / "cache"))
    assert (Kernel("k", sp.Symbol("x") + 1234)(x=np.ones(100_000)) == 1235).all()


def test_many_threads_share_a_kernel_from_its_first_call():
    x, y = sp.symbols("x y")
    kernel = Kernel("k", x * y + 4321)
    given = np.arange(2_000_000.0)

    def is_right(factor):
        part = given[: [1, 100, None][factor % 3]]
        return np.array_equal(kernel(x=part, y=factor), part * factor + 4321)

    with ThreadPoolExecutor(8) as pool:
        assert all(pool.map(is_right, range(24)))


@pytest.mark.skipif(not hasattr(os, "fork"), reason="this platform has no fork")
def test_a_fork_while_another_thread_compiles_and_computes(python, tmp_path):
    code = """
        import os, signal, threading, time
        import numpy as np, sympy as sp
        from chainsym.kernels.kernel import Kernel
        x, given = sp.Symbol("x"), np.ones(3_000_000)
        def is_right(n):
            return (Kernel("k", x + n)(x=given) == n + 1).all()
        assert is_right(1)
        busy = threading.Thread(target=lambda: [is_right(n) for n in range(2, 12)])
        busy.start()
        statuses = []
        for n in range(100, 103):
            time.sleep(0.02)
            if (child := os.fork()) == 0:
                signal.alarm(60)
                os._exit(0 if is_right(1) and is_right(n) else 1)
            statuses.append(os.waitpid(child, 0)[1])
        busy.join()
        print(statuses)
    """
    assert python(code, CHAINSYM_CACHE_DIR=tmp_path, CHAINSYM_THREADS=2) == "[0, 0, 0]"
