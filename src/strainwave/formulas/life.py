"""Fatigue: the wave generator bearing's life and the flexspline's impact count."""

import numpy as np

from strainwave.formulas import Floats

PERMITTED_FLEXINGS = 1e4


def wave_generator_life_h(
    *,
    rated_life_h: Floats,
    rated_torque_nm: Floats,
    rated_speed_rpm: Floats,
    average_torque_nm: Floats,
    average_input_speed_rpm: Floats,
) -> Floats:
    """Life of the wave generator bearing: L = Ln · (Tr / Tav)³ · (Nr / Nav), L10 or L50 as Ln is.

    Tooth wear and grease life are not part of it. Source: Harmonic Drive general catalogue, formula 012-1;
    Schaeffler TPI 275 prints the same.

    >>> round(wave_generator_life_h(rated_life_h=7000, rated_torque_nm=294, rated_speed_rpm=2000,
    ...                             average_torque_nm=319, average_input_speed_rpm=1440))
    7611
    """
    with np.errstate(divide="ignore", over="ignore"):
        load = np.divide(rated_torque_nm, average_torque_nm) ** 3
        life_h: Floats = rated_life_h * load * np.divide(rated_speed_rpm, average_input_speed_rpm)
    return life_h


def allowed_impacts(*, input_speed_rpm: Floats, time_s: Floats) -> Floats:
    """How many impacts the flexspline takes: N = 10⁴ / (2 · n / 60 · t), as it flexes twice in an input turn.

    Source: Harmonic Drive general catalogue, formula 013-1. It says nothing of an impact at standstill.

    >>> int(allowed_impacts(input_speed_rpm=1680, time_s=0.15))
    1190
    """
    flexings = 2 * input_speed_rpm / 60 * time_s
    return PERMITTED_FLEXINGS / np.where(flexings > 0, flexings, np.nan)
