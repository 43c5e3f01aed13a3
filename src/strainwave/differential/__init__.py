"""An FD phase adjuster: the gear train, the size of the gear and the adjustment."""

from strainwave.differential.design import Design, design_differential

__all__ = ["Design", "design_differential"]
