"""The joint as two inertias and a spring, in time. numba loads with the first run, not with this package."""

from strainwave.simulation.answers import Case, Impact, Study, Sweep
from strainwave.simulation.motion import Motion
from strainwave.simulation.study import simulate

__all__ = ["Case", "Impact", "Motion", "Study", "Sweep", "simulate"]
