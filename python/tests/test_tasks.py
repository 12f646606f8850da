from pathlib import Path

import pytest
from cases import assert_fresnel, endless, interface, too_large, until

import leapwave as web
from leapwave._task import TASKS


def test_step_by_step(capsys):
    simulation = interface()
    task = web.upload(simulation, task_name="steps")
    assert web.get_info(task).status == "draft"
    assert web.estimate_cost(task) == 0
    assert " MB" in capsys.readouterr().err
    web.start(task)
    until(lambda: web.get_info(task).status == "success")
    web.monitor(task)
    web.download(task, "first.hdf5")
    data = web.load(task, "second.hdf5")
    assert_fresnel(data)
    assert Path("first.hdf5").read_bytes() == Path("second.hdf5").read_bytes()
    assert web.get_run_info(task) == (100, pytest.approx(data.final_decay_value, rel=0.01))
    assert web.real_cost(task) == 0
    web.download_log(task)
    assert Path("tidy3d.log").read_text() == data.log
    assert web.load_simulation(task) == simulation == type(simulation).from_file("simulation.json")
    assert web.get_tasks(1)[0]["task_id"] == task
    assert web.delete(task).taskName == "steps"
    assert Path("second.hdf5").exists()
    with pytest.raises(web.LeapwaveError, match="no task"):
        web.get_info(task)


def test_a_job_never_loads_the_result_that_replaced_its_own():
    first = web.Job(simulation=interface(1.5), task_name="first")
    assert_fresnel(first.run(), 1.5)
    assert_fresnel(web.Job(interface(2.5)).run(), 2.5)
    first.to_file("job.json")
    assert_fresnel(web.Job.from_file("job.json").load(), 1.5)


@pytest.mark.filterwarnings("ignore:.*many_time_steps")
def test_abort_frees_the_machine_for_the_next():
    running, waiting = web.Job(endless()), web.Job(interface())
    running.start()
    waiting.start()
    until(lambda: running.get_run_info()[0] > 0)
    assert (running.status, waiting.status) == ("running", "queued")
    assert web.abort(running.task_id).status == "aborted"
    assert_fresnel(waiting.load())
    with pytest.raises(web.LeapwaveError, match="stopped"):
        running.load()


def test_a_batch_carries_on_and_opens_again():
    batch = web.Batch(simulations={"a/b": interface(1.5), "huge": too_large(), "more": [interface(2)]})
    with pytest.warns(UserWarning, match="huge failed"):
        results = batch.run(path_dir="data")
    batch.to_file("batch.hdf5")
    for data in (results, web.BatchData.load("data")):
        assert list(data) == ["a/b", "more"]
        assert data.failures["huge"].code == "too_large"
        assert_fresnel(data["a/b"], 1.5)
        assert_fresnel(data["more"][0], 2)
        with pytest.raises(web.LeapwaveError):
            data["huge"]

    # As in a new process, which reuses the files instead of running again.
    TASKS.clear()
    written = {file: file.stat().st_mtime_ns for file in Path("data").glob("*.hdf5")}
    with pytest.warns(UserWarning, match="huge failed"):
        assert_fresnel(web.Batch.from_file("batch.hdf5").load("data")["a/b"], 1.5)
    assert {file: file.stat().st_mtime_ns for file in Path("data").glob("*.hdf5")} == written


def test_run_async_takes_a_list():
    assert_fresnel(web.run_async([interface()], path_dir="data")[0])
