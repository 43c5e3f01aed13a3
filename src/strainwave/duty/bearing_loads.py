"""The loads on the output bearing, step by step."""

from dataclasses import dataclass

from strainwave.formulas import Array


@dataclass(frozen=True, eq=False)
class BearingLoads:
    """Magnitudes for each step of a duty. A constant load is one step.

    Moments are about the output's mounting face; each gear adds the radial force times its own bearing offset.
    """

    travel_rpm_s: Array  # |n|·t, the weight of a step in the mean loads
    radial_n: Array
    axial_n: Array
    moments_nm: tuple[Array, ...]  # parts that add up, such as radial force × arm and axial force × arm
