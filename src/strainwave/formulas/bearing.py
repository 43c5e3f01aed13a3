"""The output bearing. Sources: Harmonic Drive general catalogue, formulas 030-1 to 034-2; Schaeffler TPI 275."""

import numpy as np

from strainwave.formulas import Array, Floats

LIFE_EXPONENTS = {"cross_roller": 10 / 3, "needle": 10 / 3, "four_point_ball": 3.0}


def mean_load(*, loads: Array, weights: Array, exponent: float) -> float:
    """The constant load that does the same damage: (Σ w · |F|^p / Σ w)^(1/p), with w = |n| · t.

    >>> round(mean_load(loads=np.array([100.0, 200.0]), weights=np.array([7.0, 1.0]), exponent=3), 2)
    123.31
    """
    return float(np.average(np.abs(loads) ** exponent, weights=weights) ** (1 / exponent))


def equivalent_load_n(*, radial_n: Floats, axial_n: Floats, moment_nm: Floats, pitch_diameter_m: Floats) -> Floats:
    """P = X · Q + Y · Fa with Q = Fr + 2 · M / dp; X = 1 and Y = 0.45 up to Fa / Q = 1.5, beyond it both 0.67.

    >>> print(equivalent_load_n(radial_n=1000, axial_n=400, moment_nm=50, pitch_diameter_m=0.1))
    2180.0
    """
    tilting_n = radial_n + 2 * moment_nm / pitch_diameter_m
    return np.where(axial_n <= 1.5 * tilting_n, tilting_n + 0.45 * axial_n, 0.67 * (tilting_n + axial_n))[()]


def static_load_n(*, radial_n: Floats, axial_n: Floats, moment_nm: Floats, pitch_diameter_m: Floats) -> Floats:
    """Harmonic Drive's static equivalent load: P0 = Fr + 2 · M / dp + 0.44 · Fa.

    >>> static_load_n(radial_n=1000, axial_n=400, moment_nm=50, pitch_diameter_m=0.1)
    2176.0
    """
    return radial_n + 2 * moment_nm / pitch_diameter_m + 0.44 * axial_n


def bearing_life_h(
    *, rating_n: Floats, load_n: Floats, load_factor: Floats, speed_rpm: Floats, exponent: Floats
) -> Floats:
    """L10 = 10⁶ / (60 · n) · (C / (fw · P))^p, with n the mean output speed.

    >>> round(bearing_life_h(rating_n=3000, load_n=1000, load_factor=1, speed_rpm=10, exponent=3))
    45000
    """
    with np.errstate(divide="ignore", over="ignore"):
        life_h: Floats = np.divide(1e6, 60 * speed_rpm) * np.divide(rating_n, load_factor * load_n) ** exponent
    return life_h


def oscillation_speed_rpm(*, swing_deg: float, cycles_per_minute: float) -> float:
    """The steady speed that equals swinging to and fro: n = n1 · φ / 180, with φ the whole one-way swing.

    In the life formula it gives Schaeffler's factor 180 / φ, and Harmonic Drive's 90 / θ with θ half the swing.

    >>> oscillation_speed_rpm(swing_deg=90, cycles_per_minute=10)
    5.0
    """
    return cycles_per_minute * swing_deg / 180


def static_moment_nm(*, pitch_diameter_m: Floats, static_rating_n: Floats, safety: Floats) -> Floats:
    """Schaeffler's permissible static moment: M0 = dM · C0 / (2 · fs).

    >>> static_moment_nm(pitch_diameter_m=0.1, static_rating_n=20000, safety=2)
    500.0
    """
    return pitch_diameter_m * static_rating_n / (2 * safety)
