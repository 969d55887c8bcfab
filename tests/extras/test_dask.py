"""`--scheduler`, with a real scheduler and two worker processes on loopback."""

import signal
import socket
import subprocess
import sys
import time
from contextlib import ExitStack

import pytest
from distributed import Client

from spacy_bitext import BitextError
from spacy_bitext.align.words import shards
from spacy_bitext.util.cluster import Cluster, connected
from spacy_bitext.util.disk_list import DiskList
from spacy_bitext.workflows import passes
from spacy_bitext.workflows.mining import corpus_pass, jobs, sections

LOOPBACK = "--host", "127.0.0.1", "--dashboard-address", "127.0.0.1:0", "--no-dashboard"


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    """The scheduler's address, each worker's process and log, and the scheduler's process."""
    folder = tmp_path_factory.mktemp("dask")
    common = "--scheduler-file", str(folder / "scheduler.json"), *LOOPBACK
    with ExitStack() as stack:

        def start(name, *arguments):
            log = stack.enter_context((folder / name).open("w"))
            command = [sys.executable, "-m", "dask", *arguments, *common]
            process = stack.enter_context(subprocess.Popen(command, stdout=log, stderr=log, cwd=folder))
            stack.callback(process.kill)
            return process, folder / name

        scheduler, _ = start("scheduler", "scheduler", "--port", "0")
        workers = [start(name, "worker", "--nthreads", "1", "--no-nanny") for name in "ab"]
        with Client(scheduler_file=common[1], timeout=60, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=60)
            address = client.scheduler.address
        yield address, workers, scheduler


@pytest.fixture
def corpus(saved, sample, monkeypatch):
    monkeypatch.setattr(shards, "_SHARD_PAIRS", 30)
    monkeypatch.setattr(passes, "_FAST_BATCH", 8)
    return saved(
        "a.tsv", "ja\ten\n" + "".join(f"{a[0]}{b[0]}\t{a[1]} {b[1]}\n" for a in sample[:3] for b in sample)
    )


def contents(path):
    files = sorted(path.rglob("*")) if path.is_dir() else [path]
    return [(file.relative_to(path), file.read_bytes()) for file in files if file.is_file()]


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("a.pharaoh", ["align", "--method", "statistical"]),
        ("model", ["learn", "--fast"]),
    ],
)
def test_the_output_is_that_of_a_local_run(command, cluster, corpus, tmp_path, name, options):
    command(*options, corpus, "-j", 1, "-o", tmp_path / f"local-{name}")
    command(*options, corpus, "-j", 1, "--scheduler", cluster[0], "-o", tmp_path / name)
    assert contents(tmp_path / name) == contents(tmp_path / f"local-{name}") != []


def test_the_workers_mine_each_section_as_a_local_run_does(command, cluster, corpus, tmp_path, monkeypatch):
    for name in ("CHECK_PAIRS", "GLOSSARY_PAIRS", "SYNONYM_PAIRS", "TRANSLATOR_PAIRS"):
        monkeypatch.setattr(sections, name, 70)
    command("mine", corpus, "-j", 1, "-o", tmp_path / "local")
    # These fail here, and the workers have their own.
    for name in ("Extractor", "damage_at", "best_patterns", "add_translator"):
        monkeypatch.setattr(jobs, name, None)
    monkeypatch.setattr(jobs.Checks, "term_findings", None)
    monkeypatch.setattr(corpus_pass, "count_sides", None)
    command("mine", corpus, "-j", 2, "--scheduler", cluster[0], "-o", tmp_path / "mined")
    assert contents(tmp_path / "mined") == contents(tmp_path / "local") != []


def test_each_worker_loads_the_parsers_once(command, cluster, sample_file, tmp_path, monkeypatch):
    monkeypatch.setattr(passes, "_PARSED_BATCH", 3)
    command("align", sample_file, "--parse", "-j", 1, "-o", tmp_path / "local.jsonl")
    command("align", sample_file, "--parse", "--scheduler", cluster[0], "-o", tmp_path / "out.jsonl")
    assert contents(tmp_path / "out.jsonl") == contents(tmp_path / "local.jsonl")
    for _, log in cluster[1]:
        loads = [
            line.split("loaded ")[1] for line in log.read_text().split("\n") if "spacy-bitext: loaded" in line
        ]
        assert len(set(loads)) == len(loads) > 0


def test_only_a_few_items_are_taken_ahead_and_errors_come_back(cluster):
    taken = []
    with connected(cluster[0]) as workers:
        results = workers.map(int, (taken.append(text) or text for text in [*"0123456789" * 3, "x"]))
        assert next(results) == 0
        assert len(taken) <= 6
        with pytest.raises(ValueError, match="'x'"):
            list(results)


def test_a_failure_to_read_or_write_is_laid_at_the_right_door(cluster, tmp_path):
    def unreadable():
        yield "1"
        raise OSError(5, "Input/output error")

    with connected(cluster[0]) as workers:
        with pytest.raises(BitextError, match=r"the worker tcp://\S+ failed: .*No such file.*absent"):
            list(workers.map(open, [tmp_path / "absent"]))
        with pytest.raises(OSError, match="Input/output error"):
            list(workers.map(int, unreadable()))


def test_workers_keep_no_model_after_a_run(cluster):
    with connected(cluster[0]) as workers:
        assert list(workers.map(float, "0123456789")) == list(range(10))
        kept = workers._client.run(
            eval, "list(__import__('sys').modules['spacy_bitext.util.cluster']._functions.values())"
        )
    assert len(kept) == 2
    assert all(float not in functions for functions in kept.values())


def test_a_worker_with_other_code_is_refused_whenever_it_joined(cluster, monkeypatch):
    with connected(cluster[0]) as workers:
        monkeypatch.setattr("spacy_bitext.util.cluster.code_digest", lambda: "another")
        with pytest.raises(BitextError, match="has another spacy-bitext"):
            list(workers.map(int, "1"))


def test_workers_that_are_paused_for_memory(cluster, monkeypatch):
    def limit(share, dask_worker):
        dask_worker.memory_manager.memory_pause_fraction = share

    def set_limit(workers, share, running):
        workers._client.run(limit, share)
        deadline = time.monotonic() + 30
        while workers.size() != running and time.monotonic() < deadline:
            time.sleep(0.1)

    monkeypatch.setattr("spacy_bitext.util.cluster._SECONDS_WITHOUT_WORKERS", 0)
    with connected(cluster[0]) as workers:
        set_limit(workers, 1e-6, 0)
        try:
            with pytest.raises(BitextError, match="paused for lack of memory"):
                list(workers.map(int, "1"))
        finally:
            set_limit(workers, 0.8, 2)


def test_a_killed_worker_loses_and_doubles_nothing(command, cluster, corpus, tmp_path, monkeypatch):
    """It comes after the tests that need both workers."""
    command("align", corpus, "--fast", "-j", 1, "-o", tmp_path / "local.jsonl")
    (victim, _), result, pieces = cluster[1][0], Cluster._result, []

    def killing(self, future):
        found = result(self, future)
        pieces.extend([found] * isinstance(found, passes._Result))
        if len(pieces) == 4:
            victim.kill()
        return found

    monkeypatch.setattr(Cluster, "_result", killing)
    command("align", corpus, "--fast", "--scheduler", cluster[0], "-o", tmp_path / "out.jsonl")
    assert victim.wait(10) < 0
    assert sum(piece.size for piece in pieces) == 126
    assert contents(tmp_path / "out.jsonl") == contents(tmp_path / "local.jsonl")


def test_a_cluster_that_has_no_worker_left(command, cluster, corpus, tmp_path, monkeypatch):
    monkeypatch.setattr("spacy_bitext.util.cluster._SECONDS_WITHOUT_WORKERS", 1)
    for process, _ in cluster[1]:
        process.kill()
    time.sleep(0.5)
    with pytest.raises(BitextError, match="no worker"):
        command("align", corpus, "--fast", "--scheduler", cluster[0], "-o", tmp_path / "out.jsonl")
    assert not (tmp_path / "out.jsonl").exists()


def test_a_scheduler_that_falls_silent_and_then_ends(cluster, monkeypatch):
    monkeypatch.setattr("spacy_bitext.util.cluster._SILENT_SECONDS", 1)
    monkeypatch.setattr("spacy_bitext.util.cluster._CONNECT_SECONDS", 2)
    with connected(cluster[0]) as workers:
        cluster[2].send_signal(signal.SIGSTOP)
        with pytest.raises(BitextError, match="the connection was lost"):
            list(workers.map(int, "1"))
        cluster[2].kill()
        deadline = time.monotonic() + 30
        while workers._client.status != "closed" and time.monotonic() < deadline:
            time.sleep(0.1)
        for use in (workers.size, lambda: list(workers.map(int, "1"))):
            with pytest.raises(BitextError, match="the connection was lost"):
                use()


def test_an_unreachable_scheduler(command, sample_file, monkeypatch):
    monkeypatch.setattr("spacy_bitext.util.cluster._CONNECT_SECONDS", 1)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        causes = {"tcp": "nothing answers there", "http": "not a scheduler's", "tls": "distributed.comm.tls"}
        for scheme, cause in causes.items():
            with pytest.raises(BitextError, match=cause):
                command(
                    "align", sample_file, "--scheduler", f"{scheme}://127.0.0.1:{closed.getsockname()[1]}"
                )


def test_a_shelf_is_a_sequence():
    shelf = DiskList(iter(["a", [1, 2], None]))
    assert (len(shelf), shelf[1], list(shelf)) == (3, [1, 2], ["a", [1, 2], None])
