import socket

import pytest
from fleet_logs import read_or_die, steady, used_by
from pytest import approx

from strainwave.fleet import cluster, processes


@pytest.fixture
def logs(here):
    for name, torque_nm in (("a", 100), ("b", 300), ("y", 700), ("z", 200)):
        steady(here / f"f/{name}.csv", torque_nm)
    steady(here / "f/question.csv", header="time,velocity,torque")
    return "f"


def local_cluster(**settings):
    distributed = pytest.importorskip("distributed")
    quiet = {"dashboard_address": None, "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0", "dashboard": False}}
    return distributed.LocalCluster(host="127.0.0.1", threads_per_worker=1, silence_logs=50, **quiet, **settings)


@pytest.fixture(scope="module")
def scheduler():
    dask = pytest.importorskip("dask")
    with dask.config.set({"distributed.scheduler.allowed-failures": 0}), local_cluster(n_workers=2) as running:
        yield running.scheduler_address


def test_processes_give_the_same_answer_as_one_process(life, logs):
    alone = life(logs, "--jobs", 1)
    assert life(logs, "--jobs", 2) == alone
    assert alone[1]["refused"][0]["choices"]


def test_a_cluster_gives_the_same_answer_as_one_process(life, logs, scheduler):
    assert life(logs, "--scheduler", scheduler) == life(logs, "--jobs", 1)


def test_a_single_file_starts_no_process(life, here, monkeypatch):
    monkeypatch.setattr(processes, "ProcessPoolExecutor", None)
    assert life(steady(here / "a.csv"), "--jobs", 4)[1]["life_used"] == approx(used_by())


@pytest.mark.parametrize("on_cluster", [False, True])
def test_a_worker_that_dies_loses_no_other_file(life, here, monkeypatch, request, on_cluster):
    flags = ("--scheduler", request.getfixturevalue("scheduler")) if on_cluster else ("--jobs", 2)
    monkeypatch.setattr("strainwave.fleet.life.read_recording", read_or_die)
    # This cluster forgives no death, so that Dask blames the innocent files at once.
    for name in ("a", "fatal", "g" if on_cluster else "flaky", "y", "z"):
        steady(here / f"{name}.csv")
    status, answer, err = life(".", *flags)
    assert (status, answer["life_used"]) == (2, approx(4 * used_by()))
    assert err.startswith("fatal.csv: the worker that read it died")


def test_a_fault_in_the_reader_costs_only_its_file(life, logs, monkeypatch):
    from strainwave.fleet.job import read_duties

    def faulty(path, *arguments, **keywords):
        if path.stem == "a":
            raise MemoryError
        return read_duties(path, *arguments, **keywords)

    monkeypatch.setattr("strainwave.fleet.job.read_duties", faulty)
    status, answer, err = life(logs, "--jobs", 1)
    assert (status, len(answer["machines"])) == (2, 3)
    assert "a.csv: reading it failed (MemoryError)" in err


@pytest.mark.parametrize("listens", [False, True])
def test_a_scheduler_that_does_not_answer_gets_one_message(life, logs, monkeypatch, listens):
    pytest.importorskip("distributed")
    monkeypatch.setattr(cluster, "CONNECT_S", 0.3)
    with socket.socket() as unheard:  # bound, so that nothing else can listen there
        unheard.bind(("127.0.0.1", 0))
        if listens:
            unheard.listen()
        status, answer, err = life(logs, "--scheduler", f"tcp://127.0.0.1:{unheard.getsockname()[1]}")
    assert (status, answer, len(err.splitlines())) == (2, None, 2)
    assert "no Dask scheduler answers" in err


def test_a_cluster_without_workers_is_not_waited_for_without_end(life, logs, monkeypatch):
    monkeypatch.setattr(cluster, "WITHOUT_WORKERS_S", 0.1)
    with local_cluster(n_workers=0) as empty:
        status, _, err = life(logs, "--scheduler", empty.scheduler_address)
    assert (status, err.count("has no workers")) == (2, 1)


def test_a_missing_extra_says_how_to_install_it(life, logs, monkeypatch):
    monkeypatch.setattr("strainwave.errors.find_spec", lambda _module: None)
    status, _, err = life(logs, "--scheduler", "")
    assert (status, '".[cluster]"' in err) == (2, True)
