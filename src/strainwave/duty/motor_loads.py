"""What a duty asks of a motor, reduced so that any gear's ratio, inertia and losses can be applied afterwards.

Acceleration a and torque τ are counted along the direction of motion: τ > 0 drives the load, τ < 0 is driven by it.
"""

from bisect import bisect_left
from dataclasses import dataclass

import numpy as np

from strainwave.duty.bands import BAND_COUNT, band_index
from strainwave.formulas import Array


@dataclass(frozen=True, eq=False)
class MotorLoads:
    """Exact integrals for the RMS torque, and a few points that bound the peak torque at every speed."""

    # ∫v·vᵀ dt with v = (a, τ, 1), while driving and while driven: the mean square of any linear mix follows.
    driving_moments: Array
    driven_moments: Array
    holding_square_nm2_s: float
    holding_peak_nm: float
    # Rows of (|n|, a, τ) that bound the motor's torque along the motion, and of (|n|, −a, −τ) against it.
    pushing_points: Array
    braking_points: Array

    @classmethod
    def of(cls, weight_s: Array, speed_rpm: Array, torque_nm: Array, acceleration_rad_s2: Array) -> "MotorLoads":
        """From signed values. A point at rest with an acceleration is taken as starting off that way."""
        direction = np.sign(np.where(speed_rpm != 0, speed_rpm, acceleration_rad_s2))
        holding = direction == 0
        along = np.stack((acceleration_rad_s2 * direction, torque_nm * direction, np.ones_like(direction)))
        driven = along[1] < 0
        points = np.column_stack((np.abs(speed_rpm), along[0], along[1]))[~holding]
        return cls(
            driving_moments=(along * (weight_s * ~(driven | holding))) @ along.T,
            driven_moments=(along * (weight_s * driven)) @ along.T,
            holding_square_nm2_s=float((weight_s * torque_nm**2)[holding].sum()),
            holding_peak_nm=float(np.abs(torque_nm[holding]).max(initial=0)),
            pushing_points=_bounding_points(points),
            braking_points=_bounding_points(points * (1, -1, -1)),
        )

    def __add__(self, other: "MotorLoads") -> "MotorLoads":
        return MotorLoads(
            self.driving_moments + other.driving_moments,
            self.driven_moments + other.driven_moments,
            self.holding_square_nm2_s + other.holding_square_nm2_s,
            max(self.holding_peak_nm, other.holding_peak_nm),
            _bounding_points(np.concatenate((self.pushing_points, other.pushing_points))),
            _bounding_points(np.concatenate((self.braking_points, other.braking_points))),
        )

    def scaled(self, *, torque: float, speed: float) -> "MotorLoads":
        moment_scale = np.outer((speed, torque, 1), (speed, torque, 1))
        return MotorLoads(
            self.driving_moments * moment_scale,
            self.driven_moments * moment_scale,
            self.holding_square_nm2_s * torque**2,
            self.holding_peak_nm * torque,
            self.pushing_points * (speed, speed, torque),
            self.braking_points * (speed, speed, torque),
        )


def _bounding_points(points: Array) -> Array:
    """Fewer rows of (speed, a, τ), such that each given row is matched or exceeded in all three by one of them.

    Rows in the same bands of speed and acceleration merge into their maxima, which errs high by a band's width.
    """
    if not len(points):
        return points
    speed_band = band_index(points[:, 0])
    acceleration_band = BAND_COUNT + np.sign(points[:, 1]).astype(np.int64) * band_index(np.abs(points[:, 1]))
    cell = speed_band * 2 * BAND_COUNT + acceleration_band
    order = np.argsort(-cell, kind="stable")
    starts = np.flatnonzero(np.diff(cell[order], prepend=-1))
    corners = np.maximum.reduceat(points[order], starts)
    bands = np.flatnonzero(np.diff(speed_band[order[starts]], prepend=-1))
    corners[:, 0] = np.repeat(np.maximum.reduceat(corners[:, 0], bands), np.diff(bands, append=len(corners)))
    # Fastest first: a corner matters only if it rises above the staircase of (a, τ) that the faster ones have built.
    kept: list[int] = []
    accelerations: list[float] = []
    torques: list[float] = []
    for row, (acceleration, torque) in enumerate(corners[:, 1:].tolist()):
        step = first = bisect_left(accelerations, acceleration)
        if step < len(torques) and torques[step] >= torque:
            continue
        while first and torques[first - 1] <= torque:
            first -= 1
        step += step < len(torques) and accelerations[step] == acceleration
        accelerations[first:step], torques[first:step] = [acceleration], [torque]
        kept.append(row)
    front: Array = corners[kept]
    return front
