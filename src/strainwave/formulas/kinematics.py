"""Speeds and directions of the three members, for every choice of input, output and fixed member."""

from fractions import Fraction
from itertools import permutations
from typing import NamedTuple

MEMBERS = ("wave_generator", "flexspline", "circular_spline")


class Arrangement(NamedTuple):
    """`speed_ratio` is output speed over input speed; it is negative where the direction reverses."""

    input: str
    output: str
    fixed: str
    speed_ratio: Fraction


def third_speed(ratio: Fraction | int, **speeds: Fraction | int) -> Fraction:
    """The speed of the member not named, from n_WG = (R + 1) · n_CS − R · n_FS. Exact, in any unit.

    This is the seventh, differential, arrangement. In a pancake gear, spline D is the flexspline and spline S the
    circular spline. Source: Harmonic Drive general catalogue, pages 010 and 011.

    >>> third_speed(100, wave_generator=2000, circular_spline=0)
    Fraction(-20, 1)
    """
    weights = dict(zip(MEMBERS, (1, ratio, -(ratio + 1)), strict=True))
    (unknown,) = weights.keys() - speeds.keys()
    return -Fraction(sum(weights[member] * speed for member, speed in speeds.items())) / weights[unknown]


def arrangements(ratio: Fraction | int) -> list[Arrangement]:
    """The six arrangements with one member fixed.

    >>> [str(arrangement.speed_ratio) for arrangement in arrangements(100)]
    ['-1/100', '1/101', '-100', '100/101', '101', '101/100']
    """
    return [
        Arrangement(driving, driven, fixed, third_speed(ratio, **{driving: 1, fixed: 0}))
        for driving, driven, fixed in permutations(MEMBERS)
    ]
