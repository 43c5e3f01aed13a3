"""A run by scipy's solve_ivp, for the tests and the benchmark to hold the compiled integrator against."""

import numpy as np
from scipy.integrate import solve_ivp

from strainwave.simulation.dynamics import rates
from strainwave.simulation.joint import STATE_COUNT


def gear_torque_by_scipy(run, tolerance, method="DOP853", dense=True):
    """Solve piece by piece. Returns a function from times, each inside a piece, to the gear's torque."""
    state, solutions = run.state, []
    for piece, outer_nm in zip(run.pieces, run.outer_nm, strict=True):

        def slope(time_s, state, piece=piece, outer_nm=outer_nm):
            out = np.empty(STATE_COUNT)
            rates(run.joint, piece, outer_nm, time_s, state, out)
            return out

        solved = solve_ivp(
            slope, (0, piece[0]), state, method, rtol=1e-13, atol=tolerance * run.state_scales, dense_output=dense
        )
        state = solved.y[:, -1].copy()
        solutions.append(solved.sol)
    starts_s = np.cumsum([0, *run.pieces[:-1, 0]])

    def torque_nm(times_s):
        found, unused = [], np.empty(STATE_COUNT)
        for time_s, index in zip(times_s, starts_s.searchsorted(times_s, "right") - 1, strict=True):
            own_s = time_s - starts_s[index]
            found.append(rates(run.joint, run.pieces[index], 0.0, own_s, solutions[index](own_s), unused)[3])
        return np.array(found)

    return torque_nm
