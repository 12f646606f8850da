import pickle
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import tidy3d as td
from cases import FREQUENCY, assert_fresnel, interface, slab, slab_index, too_large
from tidy3d.plugins.mode import ModeSolver

import leapwave as web
from leapwave._leftovers import temporary_path


def solver(thickness=0.3, **changes):
    plane = td.Box(size=(0, 4, td.inf))
    return ModeSolver(simulation=slab(thickness, **changes), plane=plane, mode_spec=td.ModeSpec(), freqs=[FREQUENCY])


@pytest.mark.filterwarnings("error::UserWarning")
def test_a_result_is_saved_and_holds_the_simulation(capsys):
    simulation = interface()
    data = web.run(simulation, "name", "folder", "-odd folder/out.hdf5", None, False, pay_type="AUTO")
    assert_fresnel(data)
    assert data.simulation == simulation
    assert_fresnel(td.SimulationData.from_file("-odd folder/out.hdf5"))
    assert [file.name for file in Path("-odd folder").iterdir()] == ["out.hdf5"]
    assert capsys.readouterr() == ("", "")


def test_a_default_path_loses_no_other_result():
    for index in (1.5, 2.0, 2.0):
        web.run(interface(index))
    assert sorted(file.name for file in Path().iterdir()) == ["simulation_data.1.hdf5", "simulation_data.hdf5"]
    assert_fresnel(td.SimulationData.from_file("simulation_data.1.hdf5"), 1.5)
    assert_fresnel(td.SimulationData.from_file("simulation_data.hdf5"), 2.0)


def test_what_a_killed_process_left_is_cleared():
    script = "import leapwave._leftovers as m, pathlib; m.temporary_path(pathlib.Path('out'), '.hdf5').touch()"
    Path("out").mkdir()
    own = Path("out") / temporary_path(Path("elsewhere")).name
    own.touch()
    subprocess.run([sys.executable, "-c", script], check=True)
    assert len(list(Path("out").iterdir())) == 2
    web.load_simulation(web.upload(interface()), "out/s.json")
    assert set(Path("out").iterdir()) == {own, Path("out/s.json")}


def test_containers_keep_their_shape():
    data = web.run({1: [interface(1.5)], "1": (interface(2),), (0, 1): {"../x": interface(2.5)}}, path="many")
    assert [(key, type(value)) for key, value in data.items()] == [(1, list), ("1", tuple), ((0, 1), dict)]
    assert_fresnel(data[1][0], 1.5)
    assert_fresnel(data["1"][0], 2)
    assert_fresnel(data[0, 1]["../x"], 2.5)
    assert len(list(Path("many").glob("*.hdf5"))) == 3


def test_a_mode_solver_takes_over_the_result():
    mode_solver = solver()
    data = web.run(mode_solver, path="modes.h5")
    assert isinstance(data, td.ModeSolverData)
    np.testing.assert_allclose(data.n_eff.item(), slab_index(), rtol=2e-3)
    assert mode_solver.data.n_eff.item() == data.n_eff.item()
    np.testing.assert_allclose(data.Ez.y, solver().data_raw.Ez.y)


def test_a_mode_simulation():
    data = web.run(td.ModeSimulation.from_mode_solver(solver()))
    assert isinstance(data, td.ModeSimulationData)
    np.testing.assert_allclose(data.modes.n_eff.item(), slab_index(), rtol=2e-3)


def test_the_mode_plugin_expands_symmetry():
    from tidy3d.plugins.mode.web import run, run_batch

    data = run(solver(symmetry=(0, 1, 0)))
    assert data.Ez.y.min() < -1.9
    for modes, thickness in zip([data, *run_batch([solver(0.4)])], [0.3, 0.4], strict=True):
        np.testing.assert_allclose(modes.n_eff.item(), slab_index(thickness), rtol=2e-3)


def test_warnings_point_at_the_caller():
    with pytest.warns(UserWarning, match="short: .*run_time") as caught:
        web.run(interface(run_time=3e-14), "short")
    assert {warning.filename for warning in caught if "short" in str(warning.message)} == {__file__}


def test_a_run_that_diverges_says_so():
    gain = td.Medium(conductivity=-0.05, allow_gain=True)
    amplifier = td.Structure(geometry=td.Box(size=(td.inf, td.inf, 1.5)), medium=gain)
    job = web.Job(interface(structures=[amplifier], run_time=2e-12))
    with pytest.warns(UserWarning, match=r"\[diverged\]"):
        assert job.run().diverged
    assert job.status == "diverged"


def test_a_refusal_keeps_the_earlier_result():
    Path("out.hdf5").write_text("earlier")
    with pytest.raises(web.LeapwaveError) as refusal:
        web.run(too_large(), path="out.hdf5")
    assert pickle.loads(pickle.dumps(refusal.value)).code == "too_large"
    assert [file.read_text() for file in Path().iterdir()] == ["earlier"]


def test_a_crash_keeps_the_earlier_result(monkeypatch):
    Path("out.hdf5").write_text("earlier")
    Path("crash.js").write_text(
        "require('fs').writeFileSync(process.argv.at(-1).slice(9), 'half'); console.error('no memory'); process.exit(9)"
    )
    monkeypatch.setenv("LEAPWAVE_COMMAND", "crash.js")
    with pytest.raises(web.LeapwaveError, match="code 9.*no memory"):
        web.run(interface(), path="out.hdf5")
    assert Path("out.hdf5").read_text() == "earlier"


def test_a_file_runs_and_its_faults_have_paths():
    interface().to_file("good.hdf5")
    assert web.run_file("good.hdf5", "out.h5")["steps"] > 0
    assert_fresnel(td.SimulationData.from_hdf5("out.h5"))
    Path("bad.json").write_text('{"size": [1, 1, -1], "run_time": 1}')
    with pytest.raises(web.LeapwaveError) as refusal:
        web.run_file("bad.json", "bad.hdf5")
    assert (refusal.value.code, refusal.value.errors[0]["path"]) == ("invalid", ["size", 2])
    with pytest.raises(web.LeapwaveError, match="is the input file"):
        web.run_file("good.hdf5", "./good.hdf5")


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: web.run(interface(), path="out.json"), "end a result's name"),
        (lambda: web.run(interface(), path="file/out.hdf5"), "Cannot write in file"),
        (lambda: web.run(interface(), callback_url="anywhere"), "callback_url"),
        (lambda: web.run(interface(), thread=1), "no option 'thread'"),
        (lambda: web.run(interface(), threads=0), "threads"),
        (lambda: web.run("simulation.json"), "not str"),
        (lambda: web.run([]), "nothing to run"),
        (lambda: web.run(td.Scene()), "does not run Scene"),
        (lambda: web.run_file("absent.json", "out.hdf5"), "no such file"),
        (lambda: web.load("fdve-1234"), "no task 'fdve-1234'"),
        (lambda: web.BatchData.load("."), "no batch"),
    ],
)
def test_mistakes_are_named(call, message):
    Path("file").touch()
    with pytest.raises((web.LeapwaveError, TypeError), match=message):
        call()
