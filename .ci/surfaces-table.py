"""Prints the error and the time of the shared curved surfaces, as rows of a table.

    surfaces-table.py SHARED_DIR CASE STEP_IN_NM... [--meep "mpirun -np 2 python"]

The error is over all the studies of the case, and the time is their mean. leapwave's is that of the whole command.
"""

import argparse
import json
import runpy
import shlex
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import numpy as np

HERE = Path(__file__).resolve().parent


def in_leapwave(study: Any, path: Path) -> tuple[np.ndarray, float]:
    from result import Result

    start, out = time.perf_counter(), path.with_suffix(".hdf5")
    subprocess.run(["node", HERE.parent / "dist/cli/main.js", "run", path, "-o", out], check=True, capture_output=True)
    seconds = time.perf_counter() - start
    return study.errors(Result(out)), seconds


def in_meep(study: Any, path: Path, python: str) -> tuple[np.ndarray, float]:
    from common import resonance

    printed = subprocess.check_output([*shlex.split(python), HERE / "surfaces_meep.py", path], text=True)
    found = json.loads(next(line for line in printed.splitlines() if line.startswith("{")))
    exact = study.exact()
    if "sections" in found:
        return np.hypot(*(np.array(found["sections"]) - exact)) / exact.sum(axis=0).max(), found["seconds"]
    frequency = exact
    for _ in range(3):
        frequency = resonance(np.array(found["times"]), np.array(found["values"]), frequency).real
    return np.array([frequency / exact - 1]), found["seconds"]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("shared", type=Path)
    parser.add_argument("case")
    parser.add_argument("steps", type=float, nargs="+")
    parser.add_argument("--meep", help="the command of a Python with Meep, which then runs in place of leapwave")
    args = parser.parse_args()
    sys.dont_write_bytecode = True
    sys.path[:0] = [str(args.shared / "surfaces"), str(args.shared / "physics")]
    case = runpy.run_path(str(args.shared / "surfaces/cases.py"))["CASES"][args.case]
    for step in args.steps:
        rows = []
        for study in case.studies:
            with tempfile.TemporaryDirectory() as folder:
                path = Path(folder, "simulation.json")
                path.write_text(json.dumps(study.simulation(step / 1000)))
                rows.append(in_meep(study, path, args.meep) if args.meep else in_leapwave(study, path))
        errors, seconds = zip(*rows, strict=True)
        rms = np.sqrt(np.mean(np.concatenate(errors) ** 2))
        print(f"| {args.case} | {step:g} | {rms:.1e} | {np.mean(seconds):.3g} |", flush=True)


if __name__ == "__main__":
    main()
