"""Phases, moves and samples as one mergeable summary. Knows no gear."""

from strainwave.duty.bearing_loads import BearingLoads
from strainwave.duty.duty import Duty
from strainwave.duty.motor_loads import MotorLoads
from strainwave.duty.summary import DutySummary, summarize_points, summarize_samples, trapezoid_weights_s
from strainwave.duty.trace import Trace

__all__ = [
    "BearingLoads",
    "Duty",
    "DutySummary",
    "MotorLoads",
    "Trace",
    "summarize_points",
    "summarize_samples",
    "trapezoid_weights_s",
]
