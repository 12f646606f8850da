"""Opens each ModeSimulationData, solves it again with the client, and prints how far the two differ."""

import json
import sys
from pathlib import Path

import numpy as np
import tidy3d as td


class Collector:
    def __init__(self):
        self.level, self.messages = 30, []

    def handle(self, level, level_name, message):
        if level >= self.level:
            self.messages.append(str(message))


def compare(path):
    collector = Collector()
    td.log.handlers["test"] = collector
    result = td.ModeSimulationData.from_file(str(path))
    ours = result.modes.interpolated_copy
    del td.log.handlers["test"]
    theirs = result.simulation.run_local().modes.interpolated_copy
    found = {
        "warnings": [message for message in collector.messages if "deprecated" not in message],
        "unchanged": result.simulation == td.ModeSimulation.from_file(str(path.with_suffix(".json"))),
        "shapes": [ours.n_eff.shape, theirs.n_eff.shape],
        "components": [sorted(ours.field_components), sorted(theirs.field_components)],
        "index": float(np.abs(ours.n_complex.values - theirs.n_complex.values).max()),
    }
    if theirs.n_group_raw is not None:
        found["group"] = float(np.abs(ours.n_group.values - theirs.n_group.values).max())
    if len(ours.field_components) == 6:
        conjugate = result.simulation.conjugated_dot_product
        found["norm"] = float(np.abs(np.abs(ours.dot(ours, conjugate=conjugate).values) - 1).max())
        found["overlap"] = float(np.abs(np.abs(ours.dot(theirs, conjugate=conjugate).values) - 1).max())
    return found


td.config.logging.level = "ERROR"
print(json.dumps({path.stem: compare(path) for path in sorted(Path(sys.argv[1]).glob("*.hdf5"))}))
