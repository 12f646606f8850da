"""A run step by step, by the id of its task. Arguments that only Tidy3D's cloud needs are accepted and ignored."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from ._files import PathLike, destination, replacing, writable_folder
from ._operations import Operation, default_file, read_result
from ._options import solver_for
from ._progress import finish, say
from ._task import TASKS, Task, find_task
from .errors import LeapwaveError

if TYPE_CHECKING:
    from tidy3d.web.core.task_info import TaskInfo

Callback = Callable[[float], None]


def upload(
    simulation: Operation,
    task_name: str | None = None,
    folder_name: str = "default",
    callback_url: str | None = None,
    verbose: bool = True,
    progress_callback: Callback | None = None,
    simulation_type: str | None = None,
    parent_tasks: Sequence[str] | None = None,
    source_required: bool = True,
    solver_version: str | None = None,
    reduce_simulation: Literal["auto"] | bool = "auto",
    verbose_estimate_cost: bool | None = None,
    **options: Any,
) -> str:
    """Makes a task, without starting it, and returns its id. The id holds for as long as this process."""
    return Task(simulation, task_name, {**options, "callback_url": callback_url}).register().id


def start(
    task_id: str,
    solver_version: str | None = None,
    worker_group: str | None = None,
    pay_type: str | None = None,
    priority: int | None = None,
    vgpu_allocation: int | None = None,
    ignore_memory_limit: bool | None = None,
) -> None:
    """Starts a task in the background, or starts it again if it failed or was stopped."""
    task = find_task(task_id)
    task.start(solver_for(task.options, priority))


def monitor(task_id: str, verbose: bool = True, worker_group: str | None = None) -> None:
    """Shows a task's progress until it ends, and raises its error if it fails. An interrupt stops it."""
    finish(find_task(task_id), verbose)


def _saved(task_id: str, path: PathLike | None, verbose: bool, replace_existing: bool = True) -> Path:
    task = find_task(task_id)
    file = destination(path or default_file(task.operation))
    if replace_existing or not path or not file.exists():
        finish(task, verbose)
        task.save(file, keep_earlier=not path)
    return file


def download(
    task_id: str, path: PathLike | None = None, verbose: bool = True, progress_callback: Callback | None = None
) -> None:
    """Waits for a task, and saves its result."""
    _saved(task_id, path, verbose)


def load(
    task_id: str,
    path: PathLike | None = None,
    replace_existing: bool = True,
    verbose: bool = True,
    progress_callback: Callback | None = None,
    lazy: bool = False,
) -> Any:
    """Waits for a task, saves its result, and returns it as the client's data class."""
    return read_result(_saved(task_id, path, verbose, replace_existing), lazy and bool(path))


def download_log(
    task_id: str, path: PathLike = "tidy3d.log", verbose: bool = True, progress_callback: Callback | None = None
) -> None:
    """Waits for a task, and saves the solver's log, or the error of a task that failed."""
    task = find_task(task_id)
    try:
        finish(task, verbose)
    except LeapwaveError as error:
        log = f"{error}\n"
    else:
        log = "".join(getattr(read_result(file), "log", None) or "" for file in task.result_files())
    writable_folder(Path(path).parent)
    with replacing(Path(path), keep_earlier=path == "tidy3d.log") as partial:
        partial.write_text(log, encoding="utf-8")


def download_json(task_id: str, path: PathLike = "simulation.json", verbose: bool = True) -> None:
    """Saves a task's simulation."""
    load_simulation(task_id, path)


def load_simulation(task_id: str, path: PathLike = "simulation.json", verbose: bool = True) -> Any:
    """Saves a task's simulation, and returns it."""
    simulation: Any = find_task(task_id).operation
    writable_folder(Path(path).parent)
    with replacing(Path(path), keep_earlier=path == "simulation.json") as partial:
        simulation.to_file(str(partial))
    return simulation


def get_info(task_id: str, verbose: bool = True) -> TaskInfo:
    """The state of a task, as the client's record."""
    from tidy3d.web.core.task_info import TaskInfo

    task = find_task(task_id)
    summaries = [run.summary for run in task.runs.values() if run.summary]
    return TaskInfo(
        taskId=task.id,
        taskName=task.name,
        taskType=task.kind,
        status=task.status,
        createAt=task.created,
        nodeSize=max((summary["cells"] for summary in summaries), default=None),
        timeSteps=max((summary["steps"] for summary in summaries), default=None),
        estFlexUnit=0.0,
        realFlexUnit=0.0,
        realCost=0.0,
    )


def get_status(task_id: str) -> str:
    """One of draft, queued, running, success, diverged, error and aborted."""
    return find_task(task_id).status


def get_run_info(task_id: str) -> tuple[float, float | None]:
    """The percentage of the steps that are done, and the field decay."""
    task = find_task(task_id)
    return 100 * task.fraction_done, task.decay


def get_tasks(
    num_tasks: int | None = None, order: Literal["new", "old"] = "new", folder: str = "default"
) -> list[dict[str, Any]]:
    """The tasks that have an id in this process. There are no folders."""
    tasks = list(reversed(TASKS.values()) if order == "new" else TASKS.values())[:num_tasks]
    return [
        {
            "task_id": task.id,
            "taskName": task.name,
            "task_type": task.kind,
            "status": task.status,
            "created_at": task.created,
        }
        for task in tasks
    ]


def abort(task_id: str) -> TaskInfo:
    """Stops a task."""
    find_task(task_id).stop()
    return get_info(task_id)


def delete(task_id: str, versions: bool = False) -> TaskInfo:
    """Stops a task and forgets it. A result that was saved stays."""
    info = abort(task_id)
    TASKS.pop(task_id).discard()
    return info


def estimate_cost(task_id: str, verbose: bool = True, solver_version: str | None = None) -> float:
    """Always 0 FlexCredits. With `verbose`, it prints the time and the memory that the task may take."""
    task = find_task(task_id)
    if verbose:
        try:
            estimates = task.estimates()
        except LeapwaveError as error:
            say(f"{task.name} would not run: {error}")
        else:
            seconds = sum(estimate["seconds"] for estimate in estimates)
            megabytes = max(estimate["memory_bytes"] for estimate in estimates) / 1e6
            say(f"{task.name} costs no credits. It may take {seconds:,.1f} s and {megabytes:,.0f} MB.")
    return 0.0


def real_cost(task_id: str, verbose: bool = True) -> float:
    """Always 0 FlexCredits."""
    find_task(task_id)
    return 0.0
