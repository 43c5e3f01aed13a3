"""Wind-up with the input held, and the resonance that follows from it."""

import numpy as np

from strainwave.formulas import Floats

RESONANT_INPUT_RPM_PER_HZ = 30  # the transmission error repeats twice in an input turn


def windup_rad(
    *,
    torque_nm: Floats,
    t1_nm: Floats,
    t2_nm: Floats,
    k1_nm_rad: Floats,
    k2_nm_rad: Floats,
    k3_nm_rad: Floats,
    theta1_rad: Floats = np.nan,
    theta2_rad: Floats = np.nan,
) -> Floats:
    """One-way wind-up: T / K1 up to T1, θ1 + (T − T1) / K2 up to T2, θ2 + (T − T2) / K3 beyond.

    Harmonic Drive tabulates θ1 and θ2 (general catalogue, page 020); where they are not given they follow from the
    spring rates, as in Schaeffler TPI 275. A rounded θ never makes the angle fall as the torque rises.

    >>> print(round(windup_rad(torque_nm=39, t1_nm=14, t2_nm=48, k1_nm_rad=3.1e4, k2_nm_rad=5e4, k3_nm_rad=5.7e4,
    ...                        theta1_rad=4.4e-4), 8))
    0.00094
    """
    torque = np.abs(torque_nm)
    first = np.minimum(torque, t1_nm) / k1_nm_rad
    start = np.where(np.isnan(theta1_rad), first, theta1_rad)
    second = np.maximum(first, start + (np.minimum(torque, t2_nm) - t1_nm) / k2_nm_rad)
    start = np.where(np.isnan(theta2_rad), second, theta2_rad)
    third = np.maximum(second, start + (torque - t2_nm) / k3_nm_rad)
    return np.where(torque <= t1_nm, first, np.where(torque <= t2_nm, second, third))[()]


def lost_motion_windup_arcmin(
    *, torque_kgfm: Floats, lost_motion_arcmin: Floats, test_torque_kgfm: Floats, spring_kgfm_arcmin: Floats
) -> Floats:
    """One-way wind-up of a pancake gear: θ = LM / 2 + (T − T_LM) / K. Below T_LM, LM / 2 is an upper bound.

    Source: Harmonic Drive general catalogue, page 120.

    >>> print(round(lost_motion_windup_arcmin(torque_kgfm=30, lost_motion_arcmin=3, test_torque_kgfm=0.92,
    ...                                       spring_kgfm_arcmin=7.8), 2))
    5.23
    """
    return lost_motion_arcmin / 2 + np.maximum(np.abs(torque_kgfm) - test_torque_kgfm, 0) / spring_kgfm_arcmin


def natural_frequency_hz(*, stiffness_nm_rad: Floats, inertia_kgm2: Floats) -> Floats:
    """The load on the gear's spring, with the input held: f = √(K / J) / 2π.

    Source: Harmonic Drive general catalogue, formula 021-3; Schaeffler TPI 275 prints the same with K1.

    >>> print(round(natural_frequency_hz(stiffness_nm_rad=31000, inertia_kgm2=7.6), 3))
    10.165
    """
    return np.sqrt(stiffness_nm_rad / inertia_kgm2) / (2 * np.pi)
