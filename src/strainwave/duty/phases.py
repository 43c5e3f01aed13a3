"""A cycle given as phases, each with one torque and one mean speed."""

from dataclasses import replace

import numpy as np

from strainwave.display import amount
from strainwave.duty.duty import Duty
from strainwave.duty.motor_loads import MotorLoads
from strainwave.duty.summary import summarize_points
from strainwave.duty.trace import Trace
from strainwave.formulas import Array
from strainwave.units import RPM_RAD_S


def duty_from_phases(time_s: Array, speed_rpm: Array, torque_nm: Array, max_speed_rpm: float | None = None) -> Duty:
    """The duty of finite phases with a total time above 0. `max_speed_rpm` is no lower than the fastest of them."""
    summary = summarize_points(time_s, speed_rpm, torque_nm)
    assumptions: tuple[str, ...] = ()
    possible_top_speed_rpm = None
    if max_speed_rpm is not None:
        summary = replace(summary, max_speed_rpm=max(max_speed_rpm, summary.max_speed_rpm))
    elif summary.moves:
        possible_top_speed_rpm = _possible_top_speed_rpm(speed_rpm)
        assumptions = (
            f"Top speed {amount(summary.max_speed_rpm, 'rpm')}, the mean of the fastest phase; "
            "a ramp ends faster (max_speed).",
        )
    edges_s = np.repeat(np.cumsum(np.concatenate(([0.0], time_s))), 2)[1:-1]
    return Duty(
        summary,
        repeats=True,
        assumptions=assumptions,
        trace=Trace.of(edges_s, np.repeat(speed_rpm, 2), np.repeat(torque_nm, 2)),
        motor_loads=_motor_loads(time_s, speed_rpm, torque_nm, summary.max_speed_rpm),
        possible_top_speed_rpm=possible_top_speed_rpm,
        details={"phases": len(time_s)},
    )


def _slower_neighbour_rpm(speed_rpm: Array) -> Array:
    """For each phase, the lower mean speed beside it in the cycle. A reversal passes through 0."""
    before, after = (np.maximum(np.roll(speed_rpm, shift) * np.sign(speed_rpm), 0) for shift in (1, -1))
    slower: Array = np.minimum(before, after)
    return slower


def _possible_top_speed_rpm(speed_rpm: Array) -> float:
    """The top speed if a phase is really a steady ramp from where its slower neighbour could have ended."""
    speed = np.abs(speed_rpm)
    start_rpm = np.minimum(2 * _slower_neighbour_rpm(speed_rpm), speed)
    start_rpm[[0, -1]] = 0  # the cycle may begin and end at rest
    return float((2 * speed - start_rpm).max())


def _motor_loads(time_s: Array, speed_rpm: Array, torque_nm: Array, top_rpm: float) -> MotorLoads:
    """Phases tell neither acceleration nor direction of power, so every one drives, and the slower ones are ramps."""
    speed = np.abs(speed_rpm)
    half_rise_rpm = np.where(speed < top_rpm, np.maximum(speed - _slower_neighbour_rpm(speed_rpm), 0), 0)
    acceleration_rad_s2 = np.divide(2 * half_rise_rpm * RPM_RAD_S, time_s, out=np.zeros(len(speed)), where=time_s > 0)
    end_speed_rpm = np.minimum(speed + half_rise_rpm, top_rpm)
    return MotorLoads.of(time_s, end_speed_rpm, np.abs(torque_nm), acceleration_rad_s2)
