import _thread
import json
import socket
import threading
import urllib.request
from pathlib import Path

import pytest
from cases import assert_fresnel, endless, interface, too_large, until

import leapwave as web


def states(server):
    request = urllib.request.Request(f"{server['server']}/v1/jobs")
    request.add_header("Authorization", f"Bearer {server['token']}")
    with urllib.request.build_opener().open(request) as response:
        return {job["name"]: job["state"] for job in json.load(response)["jobs"]}


def test_the_environment_names_a_server(server, monkeypatch, capsys):
    monkeypatch.setenv("LEAPWAVE_SERVER", server["server"])
    monkeypatch.setenv("LEAPWAVE_TOKEN", server["token"])
    monkeypatch.setenv("LEAPWAVE_COMMAND", "not-installed")
    assert_fresnel(web.run(interface(), task_name="ring", path="ring.hdf5", priority=3))
    assert states(server)["ring"] == "done"
    web.Job(interface()).estimate_cost()
    assert " MB" in capsys.readouterr().err


def test_a_local_server_needs_no_token_and_each_submission_is_its_own_job(server):
    address = server["server"].replace("127.0.0.1", "localhost")
    first, second = (web.Job(endless(), name, server=address) for name in ("first", "second"))
    first.start()
    second.start()
    first.delete()
    until(lambda: states(server)["second"] == "running")
    assert states(server)["first"] == "cancelled"
    second.delete()


def test_a_batch_lists_its_failures(server):
    with pytest.warns(UserWarning, match="huge failed"):
        results = web.Batch(simulations={"a": interface(), "huge": too_large()}, **server).run(path_dir="data")
    assert_fresnel(results["a"])
    assert results.failures["huge"].code == "too_large"


@pytest.mark.parametrize("megabytes", [2, 200])
def test_an_upload_over_the_limit(server, megabytes):
    with Path("large.json").open("wb") as file:
        file.truncate(megabytes * 10**6)
    with pytest.raises(web.LeapwaveError, match="limit of 1000000 bytes") as refusal:
        web.run_file("large.json", "out.hdf5", **server)
    assert refusal.value.code == "too_large"


def test_a_proxy_that_hangs_up_on_an_upload():
    with Path("large.json").open("wb") as file:
        file.truncate(50 * 10**6)
    with socket.create_server(("127.0.0.1", 0)) as listener:

        def refuse():
            with listener.accept()[0] as connection:
                connection.recv(1000)
                connection.sendall(b"HTTP/1.1 413 Too Large\r\nContent-Length: 0\r\n\r\n")

        threading.Thread(target=refuse, daemon=True).start()
        with pytest.raises(web.LeapwaveError, match="over the limit"):
            web.run_file("large.json", "out.hdf5", server=f"http://127.0.0.1:{listener.getsockname()[1]}")


def test_a_wrong_token_or_address_ends_a_batch(server):
    with pytest.raises(web.LeapwaveError) as refusal:
        web.run_async({"a": interface()}, server=server["server"], token="wrong")
    assert refusal.value.code == "unauthorized"
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        with pytest.raises(web.LeapwaveError, match="No server answers"):
            web.run_async({"a": interface()}, server=f"http://127.0.0.1:{deaf.getsockname()[1]}")


def test_an_interrupt_cancels_the_job(server):
    job = web.Job(endless(), "endless", **server)

    def interrupt():
        until(lambda: job.get_run_info()[0] > 0)
        _thread.interrupt_main()

    threading.Thread(target=interrupt, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        job.run()
    until(lambda: states(server)["endless"] == "cancelled")
