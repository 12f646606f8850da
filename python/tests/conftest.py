import os
import shutil
import signal
import socket
import subprocess
from pathlib import Path

import pytest
import tidy3d as td

COMMAND = [shutil.which("node"), str(Path(__file__).parents[2] / "dist/cli/main.js")]

# A shell starts its background commands with interrupts ignored, and some tests send one.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(autouse=True)
def surroundings(tmp_path, monkeypatch):
    """An empty folder, this checkout's command, and no way off this machine, even if a guard were to break."""
    monkeypatch.chdir(tmp_path)
    for name in [name for name in os.environ if name.lower().endswith("_proxy")]:
        monkeypatch.delenv(name)
    monkeypatch.delenv("LEAPWAVE_SERVER", raising=False)
    monkeypatch.delenv("LEAPWAVE_TOKEN", raising=False)
    monkeypatch.setenv("LEAPWAVE_COMMAND", COMMAND[1])
    monkeypatch.setenv("PYTHONPATH", str(Path(__file__).parents[1]), prepend=os.pathsep)
    look_up = socket.getaddrinfo

    def only_here(host, *arguments, **keywords):
        if host != "127.0.0.1":
            pytest.fail(f"something tried to reach {host}")
        return look_up(host, *arguments, **keywords)

    monkeypatch.setattr(socket, "getaddrinfo", only_here)
    td.config.logging.level = "ERROR"


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    data = tmp_path_factory.mktemp("data")
    words = [*COMMAND, "serve", "--port", "0", "--data", data, "--max-upload", "1000000"]
    environment = {**os.environ, "LEAPWAVE_TOKEN": "", "LEAPWAVE_QUEUE": ""}
    with subprocess.Popen(
        words, env=environment, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
    ) as child:
        url = next(word for word in child.stdout.readline().split() if word.startswith("http"))
        yield {"server": url, "token": (data / "token").read_text().strip()}
        child.terminate()
