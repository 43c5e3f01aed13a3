"""Motion profiles: a ramp up, a stretch at steady speed and a ramp down, as pieces in closed form."""

import math
from typing import Literal, NamedTuple

import numpy as np

from strainwave.formulas import Array, Floats

Profile = Literal["trapezoid", "triangle", "s-curve", "cycloidal", "modified-sine"]
DEFAULT_JERK_SHARE = 0.25  # of an S-curve's ramp, at either end
# The share of a ramp in which a sine-shaped acceleration rises, counted from standstill.
_SINE_RISE_SHARE = {"cycloidal": 0.5, "modified-sine": 0.25}


class Piece(NamedTuple):
    """A stretch of motion whose acceleration is a + j·t + A·sin(ω·t + φ)."""

    duration_s: float
    acceleration_rad_s2: float = 0.0
    jerk_rad_s3: float = 0.0
    amplitude_rad_s2: float = 0.0
    frequency_rad_s: float = 1.0
    phase_rad: float = 0.0
    start_angle_rad: float = 0.0
    start_speed_rad_s: float = 0.0


def piece_state(piece: Array, time_s: Floats) -> tuple[Floats, Floats, Floats, Floats]:
    """Angle, speed, acceleration and jerk, `time_s` into a piece. Each of the piece's fields may be an array.

    >>> print(*piece_state(np.array(Piece(duration_s=3, acceleration_rad_s2=2)), 3))
    9.0 6.0 2.0 0.0
    """
    # Indexed and not unpacked, so that the simulation can compile this same function.
    steady, jerk, amplitude, frequency, phase = piece[1], piece[2], piece[3], piece[4], piece[5]
    sine, cosine, swing = np.sin(frequency * time_s + phase), np.cos(frequency * time_s + phase), amplitude / frequency
    speed = piece[7] + swing * np.cos(phase)
    return (
        piece[6]
        + time_s * (speed + time_s * (steady / 2 + time_s * jerk / 6))
        - swing * (sine - np.sin(phase)) / frequency,
        speed + time_s * (steady + time_s * jerk / 2) - swing * cosine,
        steady + jerk * time_s + amplitude * sine,
        jerk + amplitude * frequency * cosine,
    )


def ramp_travel_share(profile: Profile) -> float:
    """A ramp's travel over what top speed would cover in the same time. Without a cruise, 1 / share is Cv.

    >>> round(1 / ramp_travel_share("modified-sine"), 4)
    1.7596
    """
    rise = _SINE_RISE_SHARE.get(profile, 0.5)
    return rise + 2 * (1 - 2 * rise) / math.pi


def ramp_acceleration_rad_s2(profile: Profile, *, speed_rad_s: float, ramp_s: float, jerk_s: float | None) -> float:
    """The peak acceleration of a ramp. `jerk_s` is the time in which an S-curve's acceleration builds up.

    >>> ramp_acceleration_rad_s2("s-curve", speed_rad_s=3, ramp_s=2, jerk_s=0.5)
    2.0
    """
    if profile == "s-curve":
        return speed_rad_s / (ramp_s - (jerk_s or DEFAULT_JERK_SHARE * ramp_s))
    return speed_rad_s / ramp_s * (math.pi / 2 if profile in _SINE_RISE_SHARE else 1)


def move_pieces(
    profile: Profile, *, speed_rad_s: float, accel_s: float, cruise_s: float, decel_s: float, jerk_s: float | None
) -> list[Piece]:
    """A move from rest at angle 0 to rest, by way of the signed top speed.

    >>> pieces = move_pieces("trapezoid", speed_rad_s=2, accel_s=1, cruise_s=3, decel_s=1, jerk_s=None)
    >>> [piece.start_angle_rad for piece in pieces]
    [0.0, 1.0, 7.0]
    """
    shapes = [
        *_ramp(profile, speed_rad_s, accel_s, jerk_s, to_rest=False),
        Piece(cruise_s),
        *_ramp(profile, -speed_rad_s, decel_s, jerk_s, to_rest=True),
    ]
    pieces, angle_rad, speed = [], 0.0, 0.0
    for shape in shapes:
        if shape.duration_s > 0:
            pieces.append(shape._replace(start_angle_rad=angle_rad, start_speed_rad_s=speed))
            angle_rad, speed = map(float, piece_state(np.array(pieces[-1]), shape.duration_s)[:2])
    return pieces


def _ramp(profile: Profile, change_rad_s: float, ramp_s: float, jerk_s: float | None, *, to_rest: bool) -> list[Piece]:
    peak = ramp_acceleration_rad_s2(profile, speed_rad_s=change_rad_s, ramp_s=ramp_s, jerk_s=jerk_s)
    if profile == "s-curve":
        rise_s = jerk_s or DEFAULT_JERK_SHARE * ramp_s
        return [Piece(rise_s, 0, peak / rise_s), Piece(ramp_s - 2 * rise_s, peak), Piece(rise_s, peak, -peak / rise_s)]
    if profile in _SINE_RISE_SHARE:
        rise_s = ramp_s * (1 - _SINE_RISE_SHARE[profile] if to_rest else _SINE_RISE_SHARE[profile])
        return [
            Piece(quarter_s, amplitude_rad_s2=peak, frequency_rad_s=math.pi / 2 / quarter_s, phase_rad=phase_rad)
            for quarter_s, phase_rad in ((rise_s, 0.0), (ramp_s - rise_s, math.pi / 2))
        ]
    return [Piece(ramp_s, peak)]
