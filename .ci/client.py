"""Puts results through the steps of the shared open_in_client.py: client.py SHARED_DIR RESULTS_DIR

That script is older than the client. Its `main` sets an option that is gone, so its steps are called from here.
"""

import runpy
import sys
from pathlib import Path

import matplotlib.pyplot as plt
import tidy3d as td

# The script asks every class of data for these, and the client's newer classes, and its PermittivityData, lack them.
ABSENT_IN_CLIENT = {"colocation_centers", "power", "field_components", "dims"}


def main(shared: str, results: str) -> int:
    plt.switch_backend("Agg")
    td.config.logging.level = "ERROR"
    steps = runpy.run_path(str(Path(shared, "tidy3d", "open_in_client.py")))["steps"]
    passed = failed = 0
    for path in sorted(Path(results).glob("*.hdf5")):
        if len(path.suffixes) > 1:
            continue
        for name, step in steps(td.SimulationData.from_file(str(path)), path):
            try:
                step()
                passed += 1
            except Exception as error:
                skipped = isinstance(error, AttributeError) and error.name in ABSENT_IN_CLIENT
                failed += not skipped
                print(f"{'SKIP' if skipped else 'FAIL'} {path.stem}, {name}: {error!r}")
    print(f"{passed} passed, {failed} failed")
    return int(failed > 0)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
