"""The axial force of the wave generator on the input shaft."""

import numpy as np

from strainwave.formulas import Floats


def thrust_n(*, torque_nm: Floats, size: Floats, factor: Floats, angle_deg: Floats, offset_n: Floats) -> Floats:
    """F = k · T / D · 0.07 · tan β + F0, with D = size · 0.00254 m.

    Source: Harmonic Drive general catalogue, formula 027-1 and its counterparts for CSD, SHD and FBS.

    >>> round(thrust_n(torque_nm=382, size=32, factor=2, angle_deg=30, offset_n=0))
    380
    """
    return factor * torque_nm / (size * 0.00254) * 0.07 * np.tan(np.radians(angle_deg)) + offset_n
