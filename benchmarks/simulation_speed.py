"""The compiled integrator against solve_ivp at equal accuracy. Run: python benchmarks/simulation_speed.py

solve_ivp calls the same compiled equations, and gets the loosest tolerance at which it is as accurate as we are.
"""

import sys
import timeit
from functools import partial
from pathlib import Path

import numpy as np

import strainwave
from strainwave.simulation.model import Model
from strainwave.simulation.positioning import cycle_run

ROOT = Path(__file__).parents[1]
METHODS = ("RK45", "DOP853", "LSODA")


def main() -> None:
    sys.path.append(str(ROOT / "tests" / "simulation"))
    from reference_integration import gear_torque_by_scipy

    application = strainwave.load_application(ROOT / "examples" / "torque-sensor-study.toml")
    settings, gear = application.conditions.simulation, strainwave.load_catalog().gear("RT1-H-25-100-UHS-T")
    run = cycle_run(Model(application, application.duty, gear, settings.series[0], settings))
    motion = run.motion()
    times_s = motion.time_s[1:-1]
    exact_nm = gear_torque_by_scipy(run, 1e-12)(times_s)

    def error(torque_nm: np.ndarray) -> float:
        return np.abs(torque_nm - exact_nm).max() / np.abs(exact_nm).max()

    own_s, own_error = min(timeit.repeat(run.motion, number=1, repeat=20)), error(motion.gear_torque_nm[1:-1])
    print(f"compiled: {own_s * 1e3:.1f} ms for {motion.time_s[-1]:.1f} s of motion, torque within {own_error:.1e}")
    for method in METHODS:
        for tolerance in 10 ** np.arange(-4, -12, -0.5):
            if (reached := error(gear_torque_by_scipy(run, tolerance, method)(times_s))) <= own_error:
                break
        solve = partial(gear_torque_by_scipy, run, tolerance, method, dense=False)
        scipy_s = min(timeit.repeat(solve, number=1, repeat=3))
        print(f"{method}: {scipy_s * 1e3:.0f} ms, within {reached:.1e}: {scipy_s / own_s:.0f} times ours (target: 30)")


if __name__ == "__main__":
    main()
