"""Prints seeded random simulations with the grids and time steps that Tidy3D's client gives them.

Usage: random_grids.py FIRST_SEED COUNT FOLDER
"""

import json
import random
import sys
from typing import Any

import numpy as np
import tidy3d as td

AXES = range(3)
F0 = td.C_0 / 1.3


class Draw(random.Random):
    """One simulation. Half of the seeds use round lengths, so that faces coincide and steps divide lengths."""

    def __init__(self, seed: int) -> None:
        super().__init__(seed)
        self.digits = self.choice([1, 2, 9, 9])
        self.center = [self.choice([0, self.length(-2, 2)]) for _ in AXES]
        self.size = [self.choice([self.length(0.5, 4)] * 6 + [self.length(0.1, 0.4)]) for _ in AXES]
        for axis in self.sample(AXES, self.choice([0, 0, 0, 0, 1, 1, 2])):
            self.size[axis] = 0
        self.faces: list[list[float]] = [[c - s / 2, c + s / 2] for c, s in zip(self.center, self.size)]

    def chance(self, probability: float) -> bool:
        return self.random() < probability

    def length(self, low: float, high: float) -> float:
        return round(self.uniform(low, high), self.digits)

    def position(self, axis: int) -> float:
        """In or just outside the domain, and often on or near an earlier face."""
        if self.chance(0.25):
            return self.choice(self.faces[axis]) + self.choice([0, self.uniform(-0.05, 0.05)])
        return self.center[axis] + self.length(-0.6, 0.6) * self.size[axis]

    def point(self) -> list[float]:
        return [self.position(axis) for axis in AXES]

    def box(self) -> td.Box:
        sides = [self.choice([td.inf, self.uniform(0.01, 0.1)] + [self.length(0.1, 2.5)] * 4) for _ in AXES]
        center = self.point()
        for axis in AXES:
            if sides[axis] < td.inf:
                center[axis] += self.choice([0, 0, -0.5, 0.5]) * sides[axis]
                self.faces[axis] += [
                    center[axis] - sides[axis] / 2,
                    center[axis] + sides[axis] / 2,
                ]
        return td.Box(center=center, size=sides)

    def slab(self) -> td.PolySlab:
        axis = self.randrange(3)
        middle = self.point()
        low = middle.pop(axis)
        radius = self.uniform(0.5, 1)
        turns = (np.arange(4) + self.random()) * np.pi / 2
        vertices = np.array(middle) + radius * np.column_stack([np.cos(turns), np.sin(turns)])
        shape: dict[str, Any] = {
            "vertices": vertices,
            "axis": axis,
            "slab_bounds": (low, low + self.length(0.1, 0.5)),
        }
        if self.chance(0.3):
            return td.PolySlab(
                **shape,
                bulges=[self.choice([0, self.uniform(-0.2, 0.9)]) for _ in turns],
            )
        return td.PolySlab(**shape, **self.taper(), dilation=self.choice([0, 0.05, -0.05]))

    def taper(self) -> dict[str, Any]:
        return {
            "sidewall_angle": self.choice([0, self.uniform(-0.2, 0.2)]),
            "reference_plane": self.choice(["bottom", "middle", "top"]),
        }

    def solid(self) -> td.Geometry:
        kind = self.randrange(4)
        if kind == 0:
            return td.Sphere(center=self.point(), radius=self.length(0.1, 0.9))
        if kind == 1:
            radius, length = self.length(0.3, 0.9), self.length(0.1, 1)
            return td.Cylinder(
                center=self.point(),
                radius=radius,
                length=length,
                axis=self.randrange(3),
                **self.taper(),
            )
        if kind == 2:
            return self.slab()
        return td.Box(center=self.point(), size=[self.length(0.1, 1.5) for _ in AXES])

    def geometry(self) -> td.Geometry:
        kind = self.randrange(16)
        if kind == 0:
            return td.GeometryGroup(geometries=[self.solid(), self.solid()])
        if kind == 1:
            operation = self.choice(["union", "intersection", "difference", "symmetric_difference"])
            return td.ClipOperation(operation=operation, geometry_a=self.solid(), geometry_b=self.solid())
        if kind == 2:
            return td.Transformed(geometry=self.solid(), transform=self.turn())
        if kind == 3:
            offsets = [[self.length(-1, 1) for _ in AXES] for _ in range(2)]
            transforms = self.choice([None, [self.turn(), self.turn()]])
            return td.GeometryArray(geometry=self.solid(), offsets=offsets, transforms=transforms)
        return self.solid() if kind < 8 else self.box()

    def turn(self) -> Any:
        return td.Transformed.rotation(self.uniform(0, 3), self.randrange(3))

    def dielectric(self) -> td.Medium:
        return td.Medium(permittivity=self.choice([1, 2.25, 4, self.uniform(1, 13)]))

    def isotropic(self) -> Any:
        makers = [
            lambda: td.Medium(permittivity=self.uniform(1, 6), conductivity=self.uniform(0, 0.2)),
            lambda: td.Drude(
                eps_inf=self.uniform(0.6, 3),
                coeffs=[(self.uniform(1, 5) * F0, F0 / 20)],
            ),
            lambda: td.Lorentz(
                eps_inf=self.uniform(1, 3),
                coeffs=[(2, self.uniform(1.5, 3) * F0, F0 / 10)],
            ),
            lambda: td.Sellmeier(coeffs=[(self.uniform(0.5, 5), 0.05)]),
            lambda: td.Debye(eps_inf=2, coeffs=[(self.uniform(1, 5), 1 / F0)]),
            lambda: td.PoleResidue(eps_inf=2, poles=[(-1e13 - 6e15j, self.uniform(1, 9) * 1e15j)]),
            td.PECMedium,
            td.PMCMedium,
        ]
        return self.choice(makers)() if self.chance(0.5) else self.dielectric()

    def medium(self) -> Any:
        kind = self.randrange(20)
        if kind < 2:
            return td.AnisotropicMedium(xx=self.isotropic(), yy=self.dielectric(), zz=self.dielectric())
        if kind == 2:
            turn = self.turn()[:3, :3]
            return td.FullyAnisotropicMedium(permittivity=turn @ np.diag([2, 3, self.uniform(1, 9)]) @ turn.T)
        if kind < 5:
            return td.MultiPhysicsMedium(optical=self.isotropic())
        if kind == 5:
            return td.LossyMetalMedium(
                conductivity=50,
                frequency_range=(F0 / 2, 2 * F0),
                penetrable=self.chance(0.3),
            )
        if kind == 6 and self.chance(0.2):
            values = np.array([self.uniform(1, 9) for _ in range(8)]).reshape(2, 2, 2)
            return td.CustomMedium(permittivity=td.SpatialDataArray(values, coords={name: [-1, 1] for name in "xyz"}))
        return self.isotropic()

    def structure(self) -> td.Structure:
        priority = self.choice([None, None, None, -1, 1, 95])
        if self.chance(0.92):
            return td.Structure(geometry=self.geometry(), medium=self.medium(), priority=priority)
        size = [self.length(0.3, 2) for _ in AXES]
        size[self.randrange(3)] = 0
        film = self.choice([td.PEC, td.Medium(conductivity=0.01)])
        sheet = td.Box(center=self.point(), size=size)
        return td.Structure(geometry=sheet, medium=td.Medium2D(ss=film, tt=film), priority=priority)

    def override(self) -> Any:
        if self.chance(0.2):
            return td.Structure(
                geometry=self.geometry(),
                medium=self.medium(),
                priority=self.choice([None, -2, 1]),
            )
        shadow = self.chance(0.5)
        return td.MeshOverrideStructure(
            geometry=self.box() if self.chance(0.85) else self.solid(),
            dl=[self.choice([None, 0.02, 0.05, self.uniform(0.01, 0.2)]) for _ in AXES],
            min_steps_per_size=[self.choice([None, None, None, self.randint(2, 12)]) for _ in AXES],
            shadow=shadow,
            enforce=shadow and self.chance(0.4),
            drop_outside_sim=self.chance(0.6),
            priority=self.choice([0, 0, -2, -1, 1]),
        )

    def resistor(self, name: str) -> Any:
        shared: dict[str, Any] = {
            "name": name,
            "resistance": 50,
            "center": [c + self.length(-0.3, 0.3) * s for c, s in zip(self.center, self.size)],
            "num_grid_cells": self.choice([None, 1, 3, 7]),
            "enable_snapping_points": self.chance(0.7),
        }
        normal, along = self.sample(AXES, 2)
        if self.chance(0.3):
            diameters = {
                "inner_diameter": self.uniform(0.05, 0.2),
                "outer_diameter": self.uniform(0.3, 0.8),
            }
            return td.CoaxialLumpedResistor(**shared, **diameters, normal_axis=normal)
        size = [self.choice([0] + [self.length(0.1, 0.5)] * 5)] * 3
        size[normal], size[along] = 0, self.length(0.1, 0.5)
        return td.LumpedResistor(**shared, size=size, voltage_axis=along)

    def axis_grid(self, axis: int) -> Any:
        kind = self.randrange(12)
        graded: dict[str, Any] = {
            "max_scale": self.choice([1.4, self.uniform(1.2, 1.99)]),
            "dl_min": self.choice([None, None, 0, self.uniform(0.005, 0.08)]),
        }
        steps = [self.uniform(0.01, 0.04) for _ in range(self.randint(4, 60))]
        if kind == 0:
            return td.UniformGrid(dl=self.choice([0.05, self.uniform(0.02, 0.09)]))
        if kind == 1:
            return td.CustomGrid(
                dl=steps,
                custom_offset=self.choice([None, self.center[axis] - sum(steps[:3])]),
            )
        if kind == 2:
            return td.CustomGridBoundaries(coords=self.center[axis] - sum(steps) / 2 + np.cumsum([0, *steps]))
        if kind < 5:
            return td.QuasiUniformGrid(dl=self.choice([0.05, 0.1, self.uniform(0.02, 0.2)]), **graded)
        return td.AutoGrid(
            min_steps_per_wvl=self.choice([10, self.uniform(6, 25)]),
            min_steps_per_sim_size=self.choice([10, 10, 1, self.uniform(1, 70)]),
            **graded,
        )

    def boundary(self, axis: int) -> td.Boundary:
        if self.size[axis] == 0 or self.chance(0.3):
            return td.Boundary.periodic()
        layers = [kind(num_layers=self.choice([1, 3, 6, 12])) for kind in (td.PML, td.StablePML, td.Absorber)]
        walls = [
            *layers,
            td.PECBoundary(),
            td.PMCBoundary(),
            td.ABCBoundary(permittivity=1),
        ]
        minus = self.choice(walls)
        return td.Boundary(minus=minus, plus=self.choice([minus, minus, self.choice(walls)]))

    def simulation(self) -> td.Simulation:
        wavelength = self.choice([None, None, 1, self.uniform(0.8, 6)])
        carriers = [F0, F0 if wavelength is None else 1.2 * F0][: self.randint(1, 2)]
        pulses = [td.GaussianPulse(freq0=f, fwidth=f * self.uniform(0.05, 0.5)) for f in carriers]
        structures = [self.structure() for _ in range(self.randint(0, 7))]
        grids = [self.axis_grid(axis) for axis in AXES]
        overrides = [self.override() for _ in range(self.choice([0, 0, 1, 2, 5]))]
        points = [[self.choice([None, at, at]) for at in self.point()] for _ in range(self.choice([0, 0, 2, 6]))]
        walls = [self.boundary(axis) for axis in AXES]
        mirrorable = [size > 0 and wall.minus == wall.plus for size, wall in zip(self.size, walls)]
        subpixel = td.SubpixelSpec(
            pec=self.choice(
                [
                    td.Staircasing(),
                    td.PECConformal(timestep_reduction=self.uniform(0, 0.6)),
                ]
            ),
            lossy_metal=td.SurfaceImpedance(timestep_reduction=self.uniform(0, 0.6)),
        )
        run_time = td.RunTimeSpec(quality_factor=self.uniform(1, 9), source_factor=self.uniform(1, 4))
        return td.Simulation(
            center=self.center,
            size=self.size,
            medium=self.dielectric(),
            structures=structures,
            structure_priority_mode=self.choice(["equal", "conductor"]),
            sources=[td.PointDipole(center=self.center, polarization="Ez", source_time=pulse) for pulse in pulses],
            lumped_elements=[self.resistor(name) for name in "ab" if min(self.size) > 0 and self.chance(0.2)],
            symmetry=[self.choice([0, 0, 0, 0, 1, -1]) if allowed else 0 for allowed in mirrorable],
            boundary_spec=td.BoundarySpec(x=walls[0], y=walls[1], z=walls[2]),
            grid_spec=td.GridSpec(
                grid_x=grids[0],
                grid_y=grids[1],
                grid_z=grids[2],
                wavelength=wavelength,
                override_structures=overrides,
                snapping_points=points,
            ),
            subpixel=self.choice([True, False, subpixel]),
            courant=self.choice([0.99, self.uniform(0.4, 1)]),
            run_time=self.choice([1e-13, run_time]),
        )


def at_fixed_angle(draw: Draw) -> td.Simulation:
    wave = td.PlaneWave(
        size=(td.inf, td.inf, 0),
        direction="+",
        source_time=td.GaussianPulse(freq0=F0, fwidth=F0 / 10),
        angle_theta=draw.choice([0, draw.uniform(-1.2, 1.2), draw.uniform(0, 1)]),
        angular_spec=td.FixedAngleSpec(),
    )
    return td.Simulation(
        size=(1, 0.7, 2),
        sources=[wave],
        boundary_spec=td.BoundarySpec.pml(z=True),
        run_time=1e-13,
    )


def case(seed: int, folder: str) -> dict[str, Any] | None:
    """Nothing where the client refuses what was drawn."""
    try:
        sim = at_fixed_angle(Draw(seed)) if seed % 50 == 0 else Draw(seed).simulation()
        facts = {
            "dt": sim.dt,
            "run_time": sim._run_time,
            "num_time_steps": sim.num_time_steps,
        }
    except (ValueError, td.exceptions.Tidy3dError) as error:
        print(seed, str(error)[:150].replace("\n", " "), file=sys.stderr)
        return None
    # JSON leaves out the samples of a custom medium.
    path = f"{folder}/{seed}.hdf5" if "CustomMedium" in sim.model_dump_json() else f"{folder}/{seed}.json"
    sim.to_file(path)
    return {
        "seed": seed,
        "path": path,
        "boundaries": [list(edges) for edges in sim.grid.boundaries.to_list],
        **facts,
    }


if __name__ == "__main__":
    td.config.logging.level = "CRITICAL"
    first, count = int(sys.argv[1]), int(sys.argv[2])
    cases = [case(seed, sys.argv[3]) for seed in range(first, first + count)]
    print(json.dumps([each for each in cases if each is not None]))
