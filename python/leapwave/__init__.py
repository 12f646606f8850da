"""Runs Tidy3D simulations with leapwave: write `import leapwave as web` in place of `from tidy3d import web`.

Runs go to the `leapwave` command on this machine, or to the server that LEAPWAVE_SERVER names. Importing this module
also turns the calls of `tidy3d.web` and of its plugins to leapwave, so that nothing is sent to Tidy3D's cloud.
"""

from typing import TYPE_CHECKING

from . import _redirect
from .batch import Batch, run_async
from .batch_data import BatchData
from .errors import LeapwaveError
from .job import Job
from .running import run, run_file
from .setup_calls import configure, test
from .tasks import (
    abort,
    delete,
    download,
    download_json,
    download_log,
    estimate_cost,
    get_info,
    get_run_info,
    get_tasks,
    load,
    load_simulation,
    monitor,
    real_cost,
    start,
    upload,
)

__all__ = [
    "Batch",
    "BatchData",
    "Job",
    "LeapwaveError",
    "abort",
    "configure",
    "delete",
    "download",
    "download_json",
    "download_log",
    "estimate_cost",
    "get_info",
    "get_run_info",
    "get_tasks",
    "load",
    "load_simulation",
    "monitor",
    "real_cost",
    "run",
    "run_async",
    "run_file",
    "start",
    "test",
    "upload",
]

_redirect.install({name: globals()[name] for name in __all__})

if not TYPE_CHECKING:
    __getattr__ = _redirect.client_attribute
