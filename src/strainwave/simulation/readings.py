"""What can be read off a simulated motion."""

import numpy as np

from strainwave.formulas import Array

_FAINTEST_SWING = 0.02  # of the largest; fainter ones belong to something else, or to rounding


def peak(values: Array) -> float:
    return float(np.abs(values).max())


def ringing_hz(time_s: Array, signal: Array, noise: float) -> float | None:
    """From the zero crossings of the strongest unbroken train of swings. None without one and a half periods."""
    before = np.flatnonzero(np.signbit(signal[:-1]) != np.signbit(signal[1:]))
    before = before[signal[before] != signal[before + 1]]
    if len(before) < 4:
        return None
    share = signal[before] / (signal[before] - signal[before + 1])
    crossings_s = time_s[before] + share * (time_s[before + 1] - time_s[before])
    swings = np.maximum.reduceat(np.abs(signal), before + 1)[:-1]  # between each crossing and the next
    faint = np.flatnonzero(swings <= max(noise, _FAINTEST_SWING * swings.max()))
    strongest = swings.argmax()
    first, last = faint[faint <= strongest].max(initial=-1) + 1, faint[faint >= strongest].min(initial=len(swings))
    train_s = crossings_s[first : last + 1]
    # Whole periods, which an offset leaves as they are.
    return float(1 / np.median(train_s[2:] - train_s[:-2])) if len(train_s) >= 4 else None


def settling_time_s(time_s: Array, error: Array, band: float, period_s: float) -> float | None:
    """The time from the first sample until the error stays within ±band.

    None unless it then stays for a whole period, as a swing passes through the band on its way.
    """
    outside = np.flatnonzero(np.abs(error) > band)
    if not outside.size:
        return 0.0
    if time_s[-1] - time_s[last := outside[-1]] < period_s:
        return None
    share = (error[last] - np.copysign(band, error[last])) / (error[last] - error[last + 1])
    return float(time_s[last] + share * (time_s[last + 1] - time_s[last]) - time_s[0])
