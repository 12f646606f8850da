"""`write DIR` saves simulations whose sources keep the client's defaults. `read DIR` opens their results."""

import json
import sys
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import tidy3d as td

td.config.logging.level = "ERROR"

F0 = td.C_0
FREQS = [0.9 * F0, F0, 1.1 * F0]
PULSE = td.GaussianPulse(freq0=F0, fwidth=F0 / 10)
PLANE = (td.inf, td.inf, 0)
LAUNCH = {"center": (0, 0, 0.3), "size": PLANE, "direction": "-", "source_time": PULSE}
ASTIGMATIC = {"waist_sizes": (1.2, 2), "waist_distances": (3, -1)}
LENS = {"numerical_aperture": 0.3, "waist_distance": 4, "lens_offset": (0.5, 0)}
CUT = {"center": (0, 0, -0.2), "size": (5, 0.2, 0), "freqs": [F0]}
# The client's own formulas for the beams, half a micron past their sources.
PROFILES = {
    "astigmatic": td.AstigmaticGaussianBeamProfile(
        **CUT, direction="-", waist_sizes=(1.2, 2), waist_distances=(2.5, -1.5)
    ),
    "lens": td.ThinLensProfile(**CUT, direction="-", **{**LENS, "waist_distance": 3.5}),
}
PULSES = [td.GaussianPulse(freq0=F0, fwidth=share * F0, phase=0.3) for share in (0.1, 0.7, 2)]


def simulation(source, width, wall, monitors=(), **fields):
    ahead = td.FluxMonitor(name="ahead", center=(0, 0, -0.2), size=PLANE, freqs=FREQS)
    return td.Simulation(
        size=(width, 0, 1),
        grid_spec=td.GridSpec.uniform(0.05),
        boundary_spec=td.BoundarySpec(x=wall, y=td.Boundary.periodic(), z=td.Boundary.pml()),
        sources=[source],
        monitors=[ahead, *monitors],
        run_time=2e-13,
        **fields,
    )


def simulations():
    pml, periodic = td.Boundary.pml(), td.Boundary.periodic()
    oblique = td.PlaneWave(**LAUNCH, angle_theta=0.3)
    orders = td.DiffractionMonitor(name="orders", center=(0, 0, -0.2), size=PLANE, freqs=FREQS, normal_dir="-")
    fields = td.FieldMonitor(name="fields", size=(td.inf, 0, td.inf), freqs=FREQS)
    media = td.PermittivityMonitor(name="media", size=(td.inf, 0, td.inf), freqs=FREQS)
    far = td.FieldProjectionAngleMonitor(
        name="far", center=(0, 0, -0.2), size=(0.2, td.inf, 0), freqs=FREQS, theta=[3], phi=[0], far_field_approx=True
    )
    cut = td.FieldMonitor(name="cut", **CUT)
    box = td.TFSF(size=(td.inf, td.inf, 0.6), injection_axis=2, direction="-", source_time=PULSE)
    return {
        "bloch": simulation(oblique, 0.2, td.Boundary.bloch_from_source(oblique, 0.2, 0)),
        "fixed": simulation(
            oblique.updated_copy(angular_spec=td.FixedAngleSpec()), 0.3, periodic, [orders, fields, media, far]
        ),
        "box": simulation(box, 1, periodic),
        "beam": simulation(td.GaussianBeam(**LAUNCH, waist_radius=1.5, angle_theta=0.2, num_freqs=5), 9, pml),
        "astigmatic": simulation(td.AstigmaticGaussianBeam(**LAUNCH, **ASTIGMATIC), 8, pml, [cut]),
        "lens": simulation(td.ThinLensBeam(**LAUNCH, **LENS), 16, pml, [cut]),
    }


def opened(kind, path):
    """What a file holds, and the warnings that the client gives on opening it."""
    messages = set()
    td.log.handlers["test"] = SimpleNamespace(
        level=30, handle=lambda level, _, text: level >= 30 and messages.add(text)
    )
    value = kind.from_file(str(path))
    del td.log.handlers["test"]
    return value, messages


def likeness(field, profile):
    ours = field.Ex.isel(y=0).squeeze().sel(x=slice(-2.3, 2.3))
    theirs = profile.field_data.Ex.interp(x=ours.x.values, y=0).squeeze().values
    return abs(np.vdot(ours.values, theirs)) / np.linalg.norm(ours.values) / np.linalg.norm(theirs)


def signal(pulse):
    times = np.linspace(0, pulse.end_time(), 40)
    values = [{"real": value.real, "imag": value.imag} for value in pulse.amp_time(times)]
    return {"pulse": json.loads(pulse.model_dump_json()), "times": times.tolist(), "values": values}


def read(path):
    submitted, known = opened(td.Simulation, path.with_suffix(".json"))
    data, warnings = opened(td.SimulationData, path)
    warnings = sorted(warnings - known)
    found = {"same": data.simulation == submitted, "warnings": warnings, "decay": data.final_decay_value}
    found["flux"] = data["ahead"].flux.values.tolist()
    if path.stem in PROFILES:
        found["likeness"] = likeness(data["cut"], PROFILES[path.stem])
    if "orders" in data.monitor_data:
        orders = data["orders"]
        found["power"] = orders.power.sum(["orders_x", "orders_y"]).values.tolist()
        found["theta"] = np.ravel(orders.angles[0].sel(orders_x=0)).tolist()
        found["ux"] = np.ravel(orders.ux).tolist()
    return found


def main(action, folder):
    made = simulations()
    if action == "read":
        return {name: read(folder / f"{name}.hdf5") for name in made}
    for name, each in made.items():
        each.to_file(str(folder / f"{name}.json"))
    return {"names": list(made), "signals": [signal(pulse) for pulse in PULSES]}


print(json.dumps(main(sys.argv[1], Path(sys.argv[2]))))
