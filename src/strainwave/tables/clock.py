"""Clock times, with or without a date, as seconds."""

import re
from contextlib import suppress
from datetime import date

import numpy as np
import polars as pl

from strainwave.formulas import Array

_PARTS = (
    r"^(?:(?<date>.{6,24}?)[T _]+)?(?<early>午[前後]|오[전후])? ?(?<a>\d+):(?<b>\d\d)(?::(?<c>\d\d))?"
    r"(?:[.,:](?<fraction>\d+))? ?(?<late>[AaPp][Mm])? ?(?:[A-Z]{1,3})? ?"
    r"(?:(?<sign>[+-])(?<zone_h>\d\d):?(?<zone_min>\d\d)?)?$"
)
_MONTHS = "jan feb mar|mär|mrz apr may|mai jun jul aug sep oct|okt nov dec|dez".split()  # noqa: SIM905
_DAY_S = 86400
_EPOCH = date(1970, 1, 1).toordinal()


class ClockReader:
    """Reads one column, block by block. With a certain date the seconds are Unix time, in UTC if no zone is given."""

    def __init__(self) -> None:
        self._readings: dict[str, int] = {}  # of the last date, for each order of day and month
        self._day = 0
        self._last_s = np.nan
        self._wraps = 0

    def seconds(self, text: pl.Series) -> Array:
        """NaN for a cell that is no clock time."""
        parts = text.str.extract_groups(_PARTS).struct.unnest()
        a, b, c, zone_h, zone_min = (
            parts[name].cast(pl.Float64, strict=False).to_numpy() for name in ("a", "b", "c", "zone_h", "zone_min")
        )
        fraction = np.nan_to_num(("0." + parts["fraction"]).cast(pl.Float64, strict=False).to_numpy())
        dated = parts["date"].is_not_null().to_numpy()
        half = parts["early"].fill_null(parts["late"])
        afternoon = half.str.contains("[Pp後후]").fill_null(False).to_numpy()
        halved = half.is_not_null().to_numpy()
        hours = np.where(halved, a % 12 + 12 * afternoon, a)
        minutes_first = np.isnan(c) & ~dated & ~halved  # 59:30.1, as a spreadsheet shows a time
        seconds: Array = np.where(minutes_first, a * 60 + b, hours * 3600 + b * 60 + np.nan_to_num(c)) + fraction
        west = (parts["sign"] == "-").fill_null(False).to_numpy()
        seconds -= np.where(west, -1, 1) * (np.nan_to_num(zone_h) * 3600 + np.nan_to_num(zone_min) * 60)
        if dated.any():
            runs = parts["date"].rle().struct.unnest()
            days = [np.nan if text is None else self._day_of(text) for text in runs["value"]]
            seconds += np.repeat(days, runs["len"].to_numpy()) * _DAY_S
        elif (read := ~np.isnan(seconds)).any():
            period_s = 3600 if minutes_first[read].all() else _DAY_S
            wraps = self._wraps + np.cumsum(np.diff(seconds[read], prepend=self._last_s) < -period_s / 2)
            self._last_s, self._wraps = seconds[read][-1], int(wraps[-1])
            seconds[read] += wraps * period_s
        return seconds

    def _day_of(self, text: str) -> float:
        """Only the days between dates matter, so 01/02/2024 is read whichever way makes the shortest step."""
        readings = _readings(text)
        if not readings:
            return np.nan
        if steps := [day - self._readings[order] for order, day in readings.items() if order in self._readings]:
            self._day += min(steps, key=abs)
        else:
            self._day = min(readings.values()) if len(set(readings.values())) == 1 else 0
        self._readings = readings
        return self._day


def _readings(text: str) -> dict[str, int]:
    """Days since 1970 for each order of year, month and day that gives a real date."""
    if elapsed := re.fullmatch(r"(\d+) days?,?", text):  # a duration, as pandas and Python print it
        return {"elapsed": int(elapsed[1])}
    fields = [int(field) for field in re.findall(r"\d+", text)]
    month = next((index + 1 for index, names in enumerate(_MONTHS) if re.search(names, text, re.I)), None)
    if len(fields) == 1 and fields[0] > 10**7:
        fields = [fields[0] // 10**4, fields[0] // 100 % 100, fields[0] % 100]
    if month and len(fields) == 2:
        fields, orders = [*fields, month], ["ydm" if fields[0] > 31 else "dym"]
    elif len(fields) == 3:
        orders = ["ymd"] if fields[0] > 31 else ["dmy"] if "." in text else ["dmy", "mdy", "ymd"]
    else:
        return {}
    readings = {}
    for order in orders:
        year, month, day = (fields[order.index(part)] for part in "ymd")
        with suppress(ValueError, OverflowError):
            readings[order] = date(year + 2000 * (year < 100), month, day).toordinal() - _EPOCH
    return readings
