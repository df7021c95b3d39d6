"""Several documents in one run: on the cores, on a cluster, and with some that fail."""

import os
import socket
import sys

import pytest

from chainsym.running import one_document

forks = pytest.mark.skipif(sys.platform != "linux", reason="only a fork inherits a patch")


def marks(run):
    return [[claim["mark"] for claim in paper["claims"]] for paper in run.json["papers"]]


@pytest.fixture
def spoil(monkeypatch):
    """Calls `mishap` in place of judging the document of this name."""
    judged = one_document.judged

    def spoilt(name, mishap):
        def instead(document, *rest):
            return mishap() if document.path.name == name else judged(document, *rest)

        monkeypatch.setattr(one_document, "judged", instead)

    return spoilt


def test_the_findings_come_first_and_one_table_last(cli, right, wrong, write):
    run = cli("audit", wrong, "gone.md", right, write("words.md", "Only words."))
    headline, *_, heading, first, second, third, fourth, total = run.out.splitlines()
    assert headline.startswith("wrong.md:1:") and "refuted" in headline
    assert heading.split()[:3] == ["statements", "follows", "premise"]
    assert first.split() == ["1", "0", "0", "0", "0", "1", "0", "wrong.md"]
    assert second.endswith("gone.md: could not be audited")
    assert third.split() == ["1", "1", "0", "0", "0", "0", "0", "right.md"]
    assert fourth.endswith("words.md: no equations")
    assert total.split()[:7] == ["2", "1", "0", "0", "0", "1", "0"]
    assert (run.status, run.err) == (2, "chainsym: There is no file gone.md.\n")


def test_a_file_that_fails_has_an_entry_like_any_other(cli, wrong, write):
    run = cli("audit", write("empty.ipynb", ""), write("paper.py", "1 / 0"), wrong, "--json")
    empty, paper, good = run.json["papers"]
    assert (run.status, marks(run)) == (2, [[], [], ["refuted"]])
    assert empty.keys() == paper.keys() >= good.keys() - {"error"}
    assert not empty["passed"] and "empty.ipynb" in empty["error"]
    assert "ZeroDivisionError" in paper["warnings"][0]


@forks
@pytest.mark.parametrize(
    ("mishap", "told"),
    [(lambda: os._exit(1), "its process crashed"), (lambda: 1 / 0, "ZeroDivisionError")],
)
def test_a_crash_costs_only_its_document(cli, right, wrong, spoil, monkeypatch, mishap, told):
    monkeypatch.setenv("CHAINSYM_WORKERS", "1")
    monkeypatch.delenv("CHAINSYM_STRICT")
    spoil(right, mishap)
    run = cli("audit", right, wrong, "--json")
    assert (run.status, marks(run)) == (4, [[], ["refuted"]])
    assert told in run.err and len(run.err.splitlines()) == 1


def test_a_witness_that_fails_costs_no_verdict_and_is_not_kept(cli, wrong, monkeypatch):
    with monkeypatch.context() as patch:
        patch.delenv("CHAINSYM_STRICT")
        patch.setattr("chainsym.inferring.witnesses.twin.testimony", lambda *_: 1 / 0)
        run = cli("audit", wrong)
    assert run.status == 1 and "by twin was not done to the end" in run.out
    assert "by twin" not in cli("audit", wrong).out


def test_a_stopped_run_has_printed_what_it_found_and_resumes(cli, right, wrong, spoil):
    def interrupt():
        raise KeyboardInterrupt

    spoil(right, interrupt)
    stopped = cli("audit", wrong, right)
    assert stopped.status == 130 and "refuted" in stopped.out
    spoil(wrong, lambda: pytest.fail("it was judged again"))
    assert marks(cli("audit", wrong, right, "--json")) == [["refuted"], ["follows"]]


def test_a_report_holds_the_documents_that_could_be_read(cli, right, wrong, tmp_path):
    cli("audit", right, wrong)
    assert cli("audit", right, "gone.md", wrong, "--report", "../r.md").status == 2
    assert all(name in (tmp_path / "r.md").read_text("utf-8") for name in (right, wrong))


def test_a_cluster_gives_what_the_cores_give(cli, right, wrong, spoil, monkeypatch):
    distributed = pytest.importorskip("distributed")
    expected = cli("audit", wrong, "gone.md", right, "--json", "--no-cache")
    cli("audit", right)
    with distributed.LocalCluster(
        n_workers=1,
        threads_per_worker=1,
        processes=False,
        protocol="tcp://",
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard": False},
    ) as cluster:
        address = cluster.scheduler_address
        assert cli("audit", wrong, "gone.md", right, "--json", "--scheduler", address) == expected
        assert cluster.scheduler.n_tasks == 1
    spoil(wrong, lambda: pytest.fail("its result was not kept"))
    assert cli("audit", wrong).status == 1


def test_a_scheduler_that_does_not_answer_is_named(cli, right, monkeypatch):
    pytest.importorskip("distributed")
    monkeypatch.setattr("chainsym.running.many_documents._SECONDS_TO_CONNECT", 0.2)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{silent.getsockname()[1]}"
        run = cli("audit", right, "--scheduler", address)
    assert run.status == 2 and f"No Dask scheduler answers at {address}" in run.err
