#!/usr/bin/env python3
"""Prints a Markdown table of leapwave beside Tidy3D and Lumerical for the recorded devices."""

from __future__ import annotations

import argparse
import importlib
import json
import re
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

WAVELENGTH = 1.55
C0 = 299792458e6
CLI = Path(__file__).resolve().parents[1] / "dist/cli/main.js"
RUNNER_LINE = re.compile(r"^(PASS|FAIL) (\S+) +([\d.]+) s", re.MULTILINE)


@dataclass(frozen=True)
class Figure:
    """The power that leaves a port in the mode that entered. `recorded` names it in recorded.json."""

    label: str
    port: str
    mode: int
    recorded: str | None


FIGURES = {
    "straight": Figure("transmission", "o2", 0, "o2@0 <- o1@0"),
    "sbend": Figure("transmission", "opt2", 0, None),
    "sbend_fine": Figure("transmission", "opt2", 0, None),
    "y_branch": Figure("one arm", "opt2", 0, "opt2@0 <- opt1@0"),
    "crossing_te": Figure("through", "opt4", 0, "opt4@0 <- opt1@0"),
    "crossing_tm": Figure("through", "opt4", 0, "opt4@1 <- opt1@1"),
    "escalator": Figure("silicon to nitride", "opt2", 0, "opt2@0 <- opt1@0"),
    "pbs_te": Figure("through", "o4", 0, "o4@0 <- o1@0"),
    "pbs_tm": Figure("cross", "o3", 1, "o3@1 <- o1@1"),
}


def decibels_at(wavelengths: Any, amplitudes: Any) -> float:
    order = np.argsort(wavelengths)
    return float(np.interp(WAVELENGTH, np.asarray(wavelengths)[order], 20 * np.log10(np.abs(amplitudes))[order]))


def recorded_cell(run: dict[str, Any] | None, figure: Figure, mesh: float) -> str:
    """An engine's figure, with its mesh where that is not the case's. Of a series of meshes, the nearest counts."""
    if run is None:
        return "not recorded"
    if figure.recorded is None:
        own, value = min(zip(run["mesh"], run["s21_db"]), key=lambda pair: (abs(pair[0] - mesh), -pair[0]))
    else:
        own, value = run["mesh"], decibels_at(run["wavelengths_um"], np.array(run["s"][figure.recorded]) @ [1, 1j])
    return f"{value:z.3f}" + ("" if own == mesh else f" (mesh {own})")


def own_figure(result: Any, entrance: str, figure: Figure) -> float:
    ports = (figure.port, entrance)
    leaving, entering = (result[port]["amps"].at(direction="+", mode_index=figure.mode) for port in ports)
    return decibels_at(C0 / leaving.coords["f"], leaving.values / entering.values)


def cells_of(simulation: Path) -> int:
    command = ["node", str(CLI), "inspect", str(simulation), "--json"]
    return int(
        json.loads(subprocess.run(command, capture_output=True, text=True, check=True).stdout)["estimates"]["cells"]
    )


def row(case: Path, result: Any, verdict: str, seconds: str) -> list[str]:
    figure = FIGURES[case.name]
    simulation, recorded = (json.loads((case / f"{name}.json").read_text()) for name in ("simulation", "recorded"))
    mesh = simulation["grid_spec"]["grid_x"]["min_steps_per_wvl"]
    return [
        f"`{case.name}`",
        f"{mesh:g}",
        figure.label,
        f"{own_figure(result, simulation['monitors'][0]['name'], figure):z.3f}",
        *(recorded_cell(recorded.get(engine), figure, mesh) for engine in ("tidy3d", "lumerical")),
        f"{cells_of(case / 'simulation.json') / 1e6:.2f}",
        seconds,
        verdict.lower(),
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("shared", type=Path, help="the folder that holds physics/ and devices/")
    parser.add_argument("results", type=Path, help="the folder given to the runner's --keep")
    parser.add_argument("log", type=Path, nargs="?", help="the runner's output; by default run.txt among the results")
    args = parser.parse_args()

    sys.dont_write_bytecode = True
    sys.path.insert(0, str(args.shared / "physics"))
    reader = importlib.import_module("result").Result
    log = args.log or args.results / "run.txt"
    runs = {name: (verdict, seconds) for verdict, name, seconds in RUNNER_LINE.findall(log.read_text())}
    missing = [name for name in FIGURES if name not in runs or not (args.results / f"{name}.hdf5").exists()]
    if missing:
        parser.error(f"no result or no time for {', '.join(missing)}; run every device with --keep")

    header = ["Device", "Mesh", f"Power at {WAVELENGTH} µm, dB", "leapwave", "Tidy3D", "Lumerical"]
    header += ["Stepped cells, millions", "leapwave's time, s", "All checks"]
    rows = [row(args.shared / "devices" / name, reader(args.results / f"{name}.hdf5"), *runs[name]) for name in FIGURES]
    for cells in (header, ["---"] * len(header), *rows):
        print(f"| {' | '.join(cells)} |")


if __name__ == "__main__":
    main()
