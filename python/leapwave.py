"""Runs Tidy3D simulations on a leapwave server.

Change `from tidy3d import web` to `import leapwave as web`, and start `leapwave serve`. The environment's
LEAPWAVE_SERVER and LEAPWAVE_TOKEN name another server than the one on this machine.
"""

from __future__ import annotations

import contextlib
import http.client
import json
import os
import shlex
import shutil
import subprocess
import sys
import tempfile
import time
import urllib.error
import urllib.parse
import urllib.request
import warnings
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

if TYPE_CHECKING:
    from tidy3d import Simulation, SimulationData

__all__ = ["Batch", "BatchData", "Job", "LeapwaveError", "run", "run_async", "run_file"]

_Value = TypeVar("_Value")
_MEDIA_TYPES = {".json": "json", ".yaml": "yaml", ".yml": "yaml", ".hdf5": "x-hdf5", ".h5": "x-hdf5", ".gz": "gzip"}
# These mean something only to Tidy3D's cloud.
_CLOUD_OPTIONS = {"folder_name", "solver_version", "worker_group", "simulation_type", "parent_tasks", "num_workers"}
_PATIENCE_SECONDS = 600
_SILENCE_SECONDS = 120


class LeapwaveError(Exception):
    """A refusal or a failed job. `code` is stable, and `errors` lists the faults, each with its path."""

    def __init__(self, code: str, message: str, errors: list[dict[str, Any]] | None = None) -> None:
        super().__init__(message)
        self.code = code
        self.errors = errors or []


def _error_from(refusal: dict[str, Any]) -> LeapwaveError:
    return LeapwaveError(refusal["error"]["code"], refusal["error"]["message"], refusal["errors"])


class _Server:
    def __init__(
        self, server: str | None = None, token: str | None = None, priority: int = 0, verbose: bool = True, **cloud: Any
    ) -> None:
        for name, value in cloud.items():
            if name not in _CLOUD_OPTIONS and value is not None:
                raise TypeError(f"leapwave has no option {name!r}")
        self.url = (server or os.environ.get("LEAPWAVE_SERVER") or "http://127.0.0.1:7390").rstrip("/")
        self.token = token or os.environ.get("LEAPWAVE_TOKEN")
        self.priority = priority
        self.verbose = verbose
        self.has_answered = False
        self.own_jobs: set[str] = set()
        is_local = urllib.parse.urlsplit(self.url).hostname in ("127.0.0.1", "localhost", "::1")
        self.opener = urllib.request.build_opener(urllib.request.ProxyHandler({} if is_local else None))

    def ask(self, method: str, path: str, read: Callable[[Any], _Value], file: Path | None = None) -> _Value:
        """Repeats the request while a server that has answered before is away or busy."""
        deadline = time.monotonic() + _PATIENCE_SECONDS
        while True:
            try:
                with self.send(method, path, file) as response:
                    self.has_answered, deadline = True, float("inf")
                    return read(response)
            except urllib.error.HTTPError as refusal:
                if refusal.code == 429:
                    self.has_answered, deadline = True, float("inf")
                elif refusal.code not in (502, 503, 504):
                    try:
                        raise _error_from(json.load(refusal)) from None
                    except (ValueError, KeyError, TypeError):
                        raise LeapwaveError("io", f"{self.url} does not answer as leapwave does.") from refusal
                cause: Exception = refusal
            except (urllib.error.URLError, http.client.HTTPException, ConnectionError, TimeoutError) as fault:
                cause = fault
            deadline = min(deadline, time.monotonic() + _PATIENCE_SECONDS)
            if not self.has_answered or time.monotonic() >= deadline:
                raise LeapwaveError("io", f'No server answers at {self.url}. Start one with "leapwave serve".') from cause
            time.sleep(0.5)

    def send(self, method: str, path: str, file: Path | None = None) -> Any:
        request = urllib.request.Request(f"{self.url}/v1/{path}", method=method)
        if self.token:
            request.add_unredirected_header("Authorization", f"Bearer {self.token}")
        if file:
            request.data = file.read_bytes()
            request.add_header("Content-Type", f"application/{_MEDIA_TYPES.get(file.suffix.lower(), 'unknown')}")
        return self.opener.open(request, timeout=_SILENCE_SECONDS)

    def submit(self, file: Path, name: str | None) -> str:
        def read(response: Any) -> str:
            job: str = json.load(response)["id"]
            if response.status == 201:
                self.own_jobs.add(job)
            return job

        query = {"priority": self.priority, **({"name": str(name)[:200]} if name else {})}
        return self.ask("POST", f"jobs?{urllib.parse.urlencode(query)}", read, file)

    def submit_simulation(self, simulation: Simulation, name: str | None) -> str:
        with tempfile.TemporaryDirectory() as folder:
            file = Path(folder) / "simulation.hdf5"
            simulation.to_file(str(file))
            return self.submit(file, name)

    def wait(self, job: str, name: str | None) -> dict[str, Any]:
        def read(response: Any) -> dict[str, Any]:
            event = ""
            for line in response:
                field, _, value = line.decode(errors="replace").partition(": ")
                if field == "event":
                    event = value.strip()
                elif field == "data" and value.endswith("\n"):
                    data: dict[str, Any] = json.loads(value)
                    if event == "progress":
                        self.say(f"\r{name or 'job'}: {data['step'] / data['steps']:4.0%}, decay {data['decay']:.1e}")
                    elif event == "job" and data["ended"]:
                        return data
            raise ConnectionError("the events ended early")

        record = self.ask("GET", f"jobs/{job}/events", read)
        self.own_jobs.discard(job)
        self.say(f"\r{name or 'job'}: {record['state']:<24}\n")
        if record["failure"]:
            raise _error_from(record["failure"])
        for warning in record["warnings"]:
            warnings.warn(f"{warning['message']} {warning.get('remedy', '')}", stacklevel=4)
        return record

    def download(self, job: str, path: Path) -> None:
        partial = path.with_name(f".{path.name}.{os.getpid()}.tmp")

        def read(response: Any) -> None:
            with partial.open("wb") as file:
                shutil.copyfileobj(response, file)
                if file.tell() != int(response.headers["Content-Length"]):
                    raise ConnectionError("the download ended early")

        try:
            self.ask("GET", f"jobs/{job}/result", read)
            partial.replace(path)
        finally:
            partial.unlink(missing_ok=True)

    def say(self, text: str) -> None:
        if self.verbose:
            print(text, end="", file=sys.stderr, flush=True)

    @contextlib.contextmanager
    def interruptible(self) -> Iterator[None]:
        """An interrupt cancels the jobs that this call made."""
        try:
            yield
        except KeyboardInterrupt:
            for job in self.own_jobs:
                with contextlib.suppress(OSError):
                    self.send("POST", f"jobs/{job}/cancel").close()
            raise


def _destination(path: str | os.PathLike[str]) -> Path:
    file = Path(path)
    if file.suffix.lower() not in (".hdf5", ".h5"):
        raise LeapwaveError("invalid", f"Cannot write {file}: end a result's name in .hdf5 or .h5.")
    file.parent.mkdir(parents=True, exist_ok=True)
    return file


def _load(path: Path) -> SimulationData:
    from tidy3d import SimulationData

    return SimulationData.from_file(str(path))


def _run_here(simulation: Simulation, result: Path) -> SimulationData:
    with tempfile.TemporaryDirectory() as folder:
        file = str(Path(folder) / "simulation.hdf5")
        simulation.to_file(file)
        command = shlex.split(os.environ.get("LEAPWAVE_COMMAND", "leapwave"))
        child = subprocess.run([*command, "run", file, "-o", str(result), "--json"], stdout=subprocess.PIPE)
    answer = json.loads(child.stdout)
    if "error" in answer:
        raise _error_from(answer)
    return _load(result)


def run_file(file: str | os.PathLike[str], path: str | os.PathLike[str], **options: Any) -> dict[str, Any]:
    """Runs a simulation file, saves the result at `path`, and returns the job's summary. It does not need Tidy3D."""
    server, result, name = _Server(**options), _destination(path), Path(file).name
    with server.interruptible():
        job = server.submit(Path(file), name)
        summary: dict[str, Any] = server.wait(job, name)["summary"]
    server.download(job, result)
    return summary


def run(
    simulation: Simulation,
    task_name: str | None = None,
    folder_name: str = "default",
    path: str | os.PathLike[str] = "simulation_data.hdf5",
    **options: Any,
) -> SimulationData:
    """Runs a simulation and saves the result at `path`. The options are `server`, `token`, `priority` and `verbose`."""
    if not (options.get("server") or os.environ.get("LEAPWAVE_SERVER")):
        return _run_here(simulation, _destination(path))
    server, result = _Server(**options), _destination(path)
    with server.interruptible():
        job = server.submit_simulation(simulation, task_name)
        server.wait(job, task_name)
    server.download(job, result)
    return _load(result)


@dataclass(frozen=True, eq=False)
class BatchData(Mapping[str, "SimulationData"]):
    """Results by name, each loaded when it is asked for. Asking for a job in `failures` raises its error."""

    task_paths: dict[str, Path]
    failures: dict[str, LeapwaveError]

    def __getitem__(self, name: str) -> SimulationData:
        if name in self.failures:
            raise self.failures[name]
        return _load(self.task_paths[name])

    def __iter__(self) -> Iterator[str]:
        return iter(self.task_paths)

    def __len__(self) -> int:
        return len(self.task_paths)


def run_async(
    simulations: Mapping[str, Simulation],
    folder_name: str = "default",
    path_dir: str | os.PathLike[str] = ".",
    **options: Any,
) -> BatchData:
    """Runs many simulations, and carries on past those that fail."""
    server, results, jobs = _Server(**options), BatchData({}, {}), {}

    @contextlib.contextmanager
    def recorded(name: str) -> Iterator[None]:
        try:
            yield
        except LeapwaveError as error:
            if not server.has_answered and error.code in ("io", "unauthorized"):
                raise
            results.failures[name] = error
            warnings.warn(f"{name} failed: {error}", stacklevel=4)

    with server.interruptible():
        for name, simulation in simulations.items():
            with recorded(name):
                jobs[name] = server.submit_simulation(simulation, name)
        for name, job in jobs.items():
            with recorded(name):
                server.wait(job, name)
                path = _destination(Path(path_dir) / f"{job}.hdf5")
                server.download(job, path)
                results.task_paths[name] = path
    return results


class Job:
    """`run`, in the form of Tidy3D's class."""

    def __init__(self, simulation: Simulation, task_name: str | None = None, **options: Any) -> None:
        self.simulation, self.task_name, self._options = simulation, task_name, options

    def run(self, path: str | os.PathLike[str] = "simulation_data.hdf5") -> SimulationData:
        return run(self.simulation, self.task_name, path=path, **self._options)


class Batch:
    """`run_async`, in the form of Tidy3D's class."""

    def __init__(self, simulations: Mapping[str, Simulation], **options: Any) -> None:
        self.simulations, self._options = simulations, options

    def run(self, path_dir: str | os.PathLike[str] = ".") -> BatchData:
        return run_async(self.simulations, path_dir=path_dir, **self._options)
