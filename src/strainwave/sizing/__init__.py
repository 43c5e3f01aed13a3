"""Procedures: which formulas, against which limits."""

from strainwave.sizing.filters import Filters
from strainwave.sizing.results import Check, Result
from strainwave.sizing.selection import Selection, check, select

__all__ = ["Check", "Filters", "Result", "Selection", "check", "select"]
