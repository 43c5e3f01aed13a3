"""Moments of inertia of simple solid bodies about an axis parallel to the gear's."""

from strainwave.formulas import Floats


def tube_kgm2(*, mass_kg: Floats, diameter_m: Floats, bore_m: Floats = 0.0) -> Floats:
    """A tube about its own axis: J = m · (D² + d²) / 8. A disc is a tube without a bore.

    >>> tube_kgm2(mass_kg=16, diameter_m=0.5)
    0.5
    """
    return mass_kg * (diameter_m**2 + bore_m**2) / 8


def bar_kgm2(*, mass_kg: Floats, length_m: Floats, width_m: Floats = 0.0) -> Floats:
    """A bar or plate about its centre, with length and width in the plane of rotation: J = m · (L² + W²) / 12.

    >>> bar_kgm2(mass_kg=3, length_m=2)
    1.0
    """
    return mass_kg * (length_m**2 + width_m**2) / 12


def offset_kgm2(*, mass_kg: Floats, offset_m: Floats) -> Floats:
    """A point mass, or what any body gains when its centre is off the axis: J = m · r².

    >>> offset_kgm2(mass_kg=8, offset_m=0.5)
    2.0
    """
    return mass_kg * offset_m**2
