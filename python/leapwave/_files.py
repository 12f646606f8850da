"""Result files, which appear whole or not at all."""

from __future__ import annotations

import contextlib
import os
import tempfile
import uuid
from collections.abc import Iterator
from pathlib import Path

from .errors import LeapwaveError

PathLike = str | os.PathLike[str]


def writable_folder(path: PathLike) -> Path:
    folder = Path(path)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as cause:
        raise LeapwaveError("io", f"Cannot write in {folder}: {cause.strerror}.") from cause
    return folder


def destination(path: PathLike) -> Path:
    """Checks where a result is to go, before any time is spent on it."""
    file = Path(path)
    if file.name and not file.suffix:
        file = file.with_suffix(".hdf5")
    if file.suffix.lower() not in (".hdf5", ".h5"):
        raise LeapwaveError("invalid", f"Cannot write {file}: end a result's name in .hdf5 or .h5.")
    if file.is_dir():
        raise LeapwaveError("invalid", f"Cannot write {file}: it is a folder.")
    writable_folder(file.parent)
    return file.absolute()


@contextlib.contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Lends a name to write to, and renames it to `path` if all went well."""
    partial = path.with_name(f".{uuid.uuid4().hex}{''.join(path.suffixes[-2:])}")
    try:
        yield partial
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def stamp(path: Path) -> tuple[int, ...] | None:
    """Changes whenever the file does."""
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_ino, status.st_size, status.st_mtime_ns
