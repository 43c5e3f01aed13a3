"""Applications that many tests start from."""

import strainwave

EXAMPLE_PHASES = [(400, 0.3, 7), (320, 3, 14), (200, 0.4, 7), (0, 0.2, 0)]


def keys(phases=EXAMPLE_PHASES, duty=None, **sections):
    """An application file's keys, from (torque, time, speed) rows."""
    rows = [dict(zip(("torque", "time", "speed", "radial_force", "axial_force"), row, strict=False)) for row in phases]
    return {"duty": {"phases": rows, **(duty or {})}, **sections}


def steady(torque, speed, **sections):
    """One phase that never stops."""
    return keys([(torque, 10, speed)], {"max_speed": abs(speed)} if speed else None, **sections)


def checks(application, gear):
    return {check.name: check for check in strainwave.check(application, gear).checks}


def figures(application, gear):
    return strainwave.check(application, gear).figures


def notes(application, gear):
    return "\n".join(strainwave.check(application, gear).notes)
