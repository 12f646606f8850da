"""One task, in the form of the client's class."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from . import tasks
from ._files import PathLike, destination
from ._operations import Operation, default_file
from ._progress import stopping
from ._task import TASKS, Task

if TYPE_CHECKING:
    from tidy3d.web.core.task_info import TaskInfo


class Job:
    """A simulation, a mode solver or a modeler, with the steps of its run as methods. The options are `run`'s."""

    def __init__(self, simulation: Operation, task_name: str | None = None, **options: Any) -> None:
        self._task = Task(simulation, task_name, options)
        self.simulation = simulation
        self.task_name = self._task.name
        self.folder_name: str = options.get("folder_name", "default")
        self.verbose: bool = options.get("verbose", True)
        self.lazy: bool = options.get("lazy", False)

    def __repr__(self) -> str:
        return f"Job(task_name={self.task_name!r}, status={self.status!r})"

    @property
    def task_id(self) -> str:
        return self._task.register().id

    @property
    def status(self) -> str:
        return self._task.status

    def run(
        self,
        path: PathLike | None = None,
        priority: int | None = None,
        vgpu_allocation: int | None = None,
        ignore_memory_limit: bool | None = None,
        *,
        progress_callback_upload: tasks.Callback | None = None,
        progress_callback_download: tasks.Callback | None = None,
        worker_group: str | None = None,
    ) -> Any:
        destination(path or default_file(self.simulation))
        with stopping([self._task]):
            self.start(priority)
            return self.load(path)

    def upload(self, progress_callback: tasks.Callback | None = None) -> None:
        self._task.register()

    def start(
        self,
        priority: int | None = None,
        vgpu_allocation: int | None = None,
        ignore_memory_limit: bool | None = None,
        *,
        worker_group: str | None = None,
    ) -> None:
        tasks.start(self.task_id, priority=priority)

    def monitor(self, worker_group: str | None = None) -> None:
        tasks.monitor(self.task_id, self.verbose)

    def download(self, path: PathLike | None = None) -> None:
        tasks.download(self.task_id, path, self.verbose)

    def load(self, path: PathLike | None = None, progress_callback: tasks.Callback | None = None) -> Any:
        return tasks.load(self.task_id, path, verbose=self.verbose, lazy=self.lazy)

    def get_info(self) -> TaskInfo:
        return tasks.get_info(self.task_id)

    def get_run_info(self) -> tuple[float, float | None]:
        return tasks.get_run_info(self.task_id)

    def estimate_cost(self, verbose: bool = True) -> float:
        return tasks.estimate_cost(self.task_id, verbose and self.verbose)

    def real_cost(self, verbose: bool = True) -> float:
        return tasks.real_cost(self.task_id)

    def delete(self) -> None:
        TASKS.pop(self._task.id, None)
        self._task.discard()

    def to_file(self, fname: PathLike) -> None:
        from ._saved import LeapwaveTask, LeapwaveTasks

        saved = LeapwaveTask(simulation=self.simulation, task_name=self.task_name, task_id=self.task_id)
        LeapwaveTasks(tasks=(saved,), shape_json="null", verbose=self.verbose).write(fname)

    @classmethod
    def from_file(cls, fname: PathLike, **options: Any) -> Job:
        """In the process that saved it, the job is the same task. In another, it runs again when it is loaded."""
        from ._saved import read_tasks

        saved = read_tasks(fname)
        first = saved.tasks[0]
        job = cls(first.simulation, first.task_name, **{"verbose": saved.verbose, **options})
        job._resume(first.task_id)
        return job

    def _resume(self, task_id: str) -> None:
        self._task = TASKS.get(task_id) or self._task.register(task_id)
