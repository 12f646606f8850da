"""Finding the command, and what a terminal and a notebook see of it."""

import os
import pty
import re
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from cases import endless, interface, living, until
from jupyter_client.manager import start_new_kernel

import leapwave as web

BAR = re.compile(r"\r[█░]{20} +\d+%  decay \d\.\de[+-]\d+  running")
# run_file must work without the client, and starts sooner so.
WITHOUT_CLIENT = "import sys; sys.modules['tidy3d'] = None; import leapwave as web\n"


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    """The temporary folder of child processes, which their command lines then name."""
    folder = tmp_path / "scratch"
    folder.mkdir()
    monkeypatch.setenv("TMPDIR", str(folder))
    endless().to_file("endless.json")
    return folder


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGKILL])
def test_a_terminal_shows_a_bar_and_no_child_outlives_python(scratch, number):
    Path("out.hdf5").write_text("earlier")
    screen, terminal = pty.openpty()
    script = WITHOUT_CLIENT + "web.run_file('endless.json', 'out.hdf5', threads=1)"
    with subprocess.Popen([sys.executable, "-X", "utf8", "-c", script], stderr=terminal) as python:
        os.close(terminal)
        shown = b""
        while not BAR.search(shown.decode(errors="replace")):
            shown += os.read(screen, 1000)
        assert living(scratch)
        python.send_signal(number)
    os.close(screen)
    if number == signal.SIGINT:
        assert (living(scratch), list(scratch.glob(".leapwave-*"))) == ([], [])
    until(lambda: not living(scratch))
    assert Path("out.hdf5").read_text() == "earlier"


def test_a_notebook_shows_a_bar_and_goes_on_after_an_interrupt(scratch):
    interface().to_file("short.json")
    manager, kernel = start_new_kernel()
    shown = []

    def watch(message):
        if message["msg_type"] == "stream" and BAR.search(message["content"]["text"]) and not shown:
            shown.append(message["content"]["name"])
            manager.interrupt_kernel()

    try:
        cell = WITHOUT_CLIENT + "web.run_file('endless.json', 'out.hdf5', threads=1)"
        reply = kernel.execute_interactive(cell, output_hook=watch, timeout=120, stop_on_error=False)
        assert (shown, reply["content"]["ename"], living(scratch)) == (["stdout"], "KeyboardInterrupt", [])
        assert not Path("out.hdf5").exists()
        kernel.execute_interactive("web.run_file('short.json', 'out.hdf5')", timeout=120)
        assert Path("out.hdf5").exists()
    finally:
        kernel.stop_channels()
        manager.shutdown_kernel(now=True)


def test_the_command_is_found_on_the_path_then_in_the_checkout(monkeypatch, tmp_path, capsys):
    node = shutil.which("node")
    monkeypatch.delenv("LEAPWAVE_COMMAND")
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(web.LeapwaveError, match="not found. Install Node.js"):
        web.Batch({"a": interface()}).run()
    Path("node").symlink_to(node)
    web.test()
    assert re.search(r"leapwave \d+\.\d+\.\d+ on this machine", capsys.readouterr().err)
    Path("leapwave").write_text("#!/bin/sh\necho from-the-path")
    Path("leapwave").chmod(0o755)
    web.test()
    assert "from-the-path" in capsys.readouterr().err
