"""Plots the monitor "plane" of a result with Tidy3D's client, and prints its flux and its width."""

import json
import sys

import tidy3d as td

td.config.logging.level = "ERROR"
result = td.SimulationData.from_file(sys.argv[1])
result.plot_field("plane", "Ex")
result.at_centers("plane")
plane = result["plane"]
x = plane.Ex.x.values
print(json.dumps({"flux": float(plane.flux.values[0]), "width": float(x[-1] - x[0])}))
