"""A Job or a Batch as a file, in any of the client's formats. Unlike the other modules, this one needs the client."""

from pathlib import Path
from typing import Annotated

from pydantic import Field
from tidy3d.components.base import Tidy3dBaseModel
from tidy3d.components.types.workflow import WorkflowOperationType

from ._files import PathLike, replacing, writable_folder
from .errors import LeapwaveError


class LeapwaveTask(Tidy3dBaseModel):
    """A task that was saved."""

    simulation: Annotated[WorkflowOperationType, Field(discriminator="type")]
    task_name: str
    task_id: str


class LeapwaveTasks(Tidy3dBaseModel):
    """The tasks of a Job or a Batch. A server and its token are not saved."""

    tasks: tuple[LeapwaveTask, ...]
    shape_json: str
    verbose: bool

    def write(self, path: PathLike) -> None:
        writable_folder(Path(path).parent)
        with replacing(Path(path)) as partial:
            self.to_file(partial)


def read_tasks(path: PathLike) -> LeapwaveTasks:
    document = LeapwaveTasks.dict_from_file(path)
    if document.get("type") != "LeapwaveTasks":
        raise LeapwaveError("invalid", f"{path} was not saved by leapwave, which cannot reach tasks in Tidy3D's cloud.")
    saved: LeapwaveTasks = LeapwaveTasks.model_validate(document)
    return saved
