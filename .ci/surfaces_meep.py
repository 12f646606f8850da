"""Runs one simulation of the shared suite of curved surfaces in Meep: surfaces_meep.py SIMULATION.json

It prints JSON: the seconds, and the probe's trace or the two cross-sections. The grid, the time step, the thickness of
the PML and the run time are leapwave's. Meep's subpixel averaging is on. The short run without the scatterer, which
gives the incident wave, is not counted.
"""

import json
import math
import sys
import time
from pathlib import Path
from typing import Any

import meep as mp
import numpy as np

C0 = 2.99792458e14
LAYERS = 12
Json = dict[str, Any]


def medium(spec: Json) -> mp.Medium:
    if spec["type"] == "Medium":
        return mp.Medium(epsilon=spec["permittivity"])
    [[first, second]] = spec["coeffs"]
    if spec["type"] == "Sellmeier":
        pole = mp.LorentzianSusceptibility(frequency=1 / math.sqrt(second), gamma=0, sigma=first)
    else:
        pole = mp.DrudeSusceptibility(frequency=first / C0, gamma=second / C0, sigma=1)
    return mp.Medium(epsilon=spec.get("eps_inf", 1), E_susceptibilities=[pole])


def build(sim: Json, filled: bool) -> mp.Simulation:
    step, flat = sim["grid_spec"]["grid_x"]["dl"], sim["size"][2] == 0
    cell = mp.Vector3(*(side + 2 * LAYERS * step if side else 0 for side in sim["size"]))
    [source], [structure] = sim["sources"], sim["structures"]
    pulse, shape = source["source_time"], structure["geometry"]
    signal = mp.GaussianSource(pulse["freq0"] / C0, width=C0 / (2 * math.pi * pulse["fwidth"]), is_integrated=True)
    if source["type"] == "TFSF":
        sheet = mp.Vector3(0, cell.y, cell.z)
        current = mp.Source(signal, mp.Ey, center=mp.Vector3(step - sim["size"][0] / 2), size=sheet)
    else:
        current = mp.Source(signal, mp.Hz, center=mp.Vector3(*source["center"]))
    kind = mp.Cylinder if flat else mp.Sphere
    body = kind(shape["radius"], center=mp.Vector3(*shape.get("center", ())), material=medium(structure["medium"]))
    return mp.Simulation(
        cell_size=cell,
        resolution=1 / step,
        Courant=0.99 / math.sqrt(2 if flat else 3),
        geometry=[body] if filled else [],
        sources=[current],
        boundary_layers=[mp.PML(LAYERS * step)],
    )


def ring(sim: Json) -> Json:
    [probe] = sim["monitors"]
    start, run = time.perf_counter(), build(sim, True)
    times, values = [], []

    def record(_: mp.Simulation) -> None:
        times.append(run.meep_time() / C0)
        values.append(run.get_field_point(mp.Hz, mp.Vector3(*probe["center"])).real)

    run.run(until=probe["start"] * C0)
    while run.meep_time() < sim["run_time"] * C0:
        record(run)
        for _ in range(probe["interval"]):
            run.fields.step()
    return {"seconds": time.perf_counter() - start, "times": times, "values": values}


def scatter(sim: Json) -> Json:
    inside = sim["monitors"][0]
    freqs, side = [f / C0 for f in inside["freqs"]], inside["size"][0]
    axes = range(2 if sim["size"][2] == 0 else 3)

    def face(axis: int, sign: int) -> mp.FluxRegion:
        centre = mp.Vector3(*(sign * side / 2 * (other == axis) for other in axes))
        return mp.FluxRegion(center=centre, size=mp.Vector3(*(side * (other != axis) for other in axes)), weight=sign)

    faces = [face(axis, sign) for axis in axes for sign in (-1, 1)]
    empty = build(sim, False)
    box, entry = empty.add_flux(freqs, *faces), empty.add_flux(freqs, faces[0])
    empty.run(until_after_sources=2 * sim["size"][0])
    incident, intensity = empty.get_flux_data(box), -np.array(mp.get_fluxes(entry)) / side ** (len(axes) - 1)

    start, run = time.perf_counter(), build(sim, True)
    scattered, total = run.add_flux(freqs, *faces), run.add_flux(freqs, *faces)
    run.load_minus_flux_data(scattered, incident)
    run.run(until=sim["run_time"] * C0)
    sections = np.array([mp.get_fluxes(scattered), np.negative(mp.get_fluxes(total))]) / intensity
    return {"seconds": time.perf_counter() - start, "sections": sections.tolist()}


if __name__ == "__main__":
    mp.verbosity(0)
    simulation = json.loads(Path(sys.argv[1]).read_text())
    found = (scatter if simulation["sources"][0]["type"] == "TFSF" else ring)(simulation)
    if mp.am_master():
        print(json.dumps(found), flush=True)
