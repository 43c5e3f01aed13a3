"""When to change the grease."""

import numpy as np

from strainwave.formulas import Floats


def grease_life_revolutions(*, temperature_c: Floats) -> Floats:
    """Input revolutions to a change at up to rated torque: W = 6 · 10⁹ · exp(−0.046 · ϑ). Source: Schaeffler TPI 275.

    >>> f"{grease_life_revolutions(temperature_c=35):.3g}"
    '1.2e+09'
    """
    return 6e9 * np.exp(-0.046 * temperature_c)


def grease_interval_h(
    *, revolutions: Floats, rated_torque_nm: Floats, average_torque_nm: Floats, average_input_speed_rpm: Floats
) -> Floats:
    """Hours to a change: W · (Tr / Tav)³ / (60 · Nav). A load below the rated torque does not lengthen it.

    Source: Harmonic Drive general catalogue, formula 017-1; Schaeffler TPI 275 prints the same.

    >>> print(grease_interval_h(revolutions=1.2e9, rated_torque_nm=50, average_torque_nm=100,
    ...                         average_input_speed_rpm=2000))
    1250.0
    """
    derating = (rated_torque_nm / np.maximum(average_torque_nm, rated_torque_nm)) ** 3
    return revolutions * derating / (60 * average_input_speed_rpm)
