"""What stands behind `tidy3d.plugins.mode.web`."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, Literal

from . import running
from ._files import PathLike
from .errors import LeapwaveError
from .tasks import Callback

if TYPE_CHECKING:
    from tidy3d.components.mode.mode_solver import ModeSolver


def run(
    mode_solver: ModeSolver,
    task_name: str = "Untitled",
    mode_solver_name: str = "mode_solver",
    folder_name: str = "Mode Solver",
    results_file: PathLike = "mode_solver.hdf5",
    verbose: bool = True,
    progress_callback_upload: Callback | None = None,
    progress_callback_download: Callback | None = None,
    reduce_simulation: Literal["auto"] | bool = "auto",
    pay_type: str | None = None,
    **options: Any,
) -> Any:
    """Solves the modes, and returns them with their symmetry expanded."""
    return running.run(mode_solver, task_name, path=results_file, verbose=verbose, **options).symmetry_expanded_copy


def run_batch(
    mode_solvers: Sequence[ModeSolver],
    task_name: str = "BatchModeSolver",
    folder_name: str = "BatchModeSolvers",
    results_files: Sequence[PathLike] | None = None,
    verbose: bool = True,
    max_workers: int | None = None,
    max_retries: int | None = None,
    retry_delay: float | None = None,
    progress_callback_upload: Callback | None = None,
    progress_callback_download: Callback | None = None,
    **options: Any,
) -> list[Any]:
    """Solves each in turn."""
    if results_files is None:
        results_files = [f"mode_solver_batch_results_{index}.hdf5" for index in range(len(mode_solvers))]
    if len(results_files) != len(mode_solvers):
        raise LeapwaveError("invalid", "results_files needs one name for each mode solver.")
    return [
        run(solver, f"{task_name}_{index}", results_file=file, verbose=verbose, **options)
        for index, (solver, file) in enumerate(zip(mode_solvers, results_files, strict=True))
    ]
