"""An FD differential between a drive shaft and a roll: speeds, shift and torque.

Wheel Z4 on the drive shaft turns Z3 on the input spline, and Z2 on the output spline turns Z1 on the roll. Speeds are
positive in the splines' direction. Source: Harmonic Drive general catalogue, pages 305 and 309.
"""

from fractions import Fraction
from typing import Literal, NamedTuple

import numpy as np

from strainwave.formulas import Floats
from strainwave.formulas.kinematics import third_speed

Layout = Literal["phase", "fine", "continuous"]
Exact = Fraction | int
_MEMBER = {"wave_generator": "wave_generator", "spline_s": "circular_spline", "spline_d": "flexspline"}


class Gains(NamedTuple):
    """Turns of the output spline for one turn of the input spline, and for one of the wave generator."""

    through: Fraction
    trim: Fraction


def third_member_speed(ratio: Exact, **speeds: Exact) -> Fraction:
    """From two of `wave_generator`, `spline_s` and `spline_d`, the third: n_W = (R + 1) · n_S − R · n_D.

    >>> third_member_speed(80, wave_generator=0, spline_s=Fraction(2000, 9))
    Fraction(225, 1)
    """
    return third_speed(ratio, **{_MEMBER[name]: speed for name, speed in speeds.items()})


def gains(layout: Layout, ratio: Exact) -> Gains:
    """The phase layout drives spline S and takes the output from D; the other two run from D to S.

    >>> [str(gain) for gain in (*gains("phase", 80), *gains("fine", 80))]
    ['81/80', '-1/80', '80/81', '1/81']
    """
    driven = "spline_s" if layout == "phase" else "spline_d"
    return Gains(
        through=third_member_speed(ratio, wave_generator=0, **{driven: 1}),
        trim=third_member_speed(ratio, wave_generator=1, **{driven: 0}),
    )


def worst_relative_speed_rpm(*, input_spline_rpm: Floats, adjusting_rpm: Floats, through_gain: float) -> Floats:
    """The wave generator's highest speed relative to either spline, when it turns either way at up to `adjusting_rpm`.

    Against the input spline that is n_in + n_W. Against the output spline it is that times the through gain.

    >>> print(worst_relative_speed_rpm(input_spline_rpm=400, adjusting_rpm=400, through_gain=81 / 80))
    810.0
    """
    return np.add(np.abs(input_spline_rpm), np.abs(adjusting_rpm)) * max(through_gain, 1)


def adjusting_torque_nm(*, gear_torque_nm: Floats, reduction: Floats, efficiency: Floats) -> Floats:
    """The torque that turns the wave generator against the load: T = Tw · (Z2 / Z1) / (R · η).

    With spline S as the output, the reduction is R + 1.

    >>> round(adjusting_torque_nm(gear_torque_nm=36.61, reduction=80, efficiency=0.6), 3)
    0.763
    """
    return gear_torque_nm / (reduction * efficiency)
