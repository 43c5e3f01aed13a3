"""Heat: how long a gear may run, and how warm."""

import math
from collections.abc import Iterator

import numpy as np

from strainwave.display import amount
from strainwave.formulas import Array, Mask
from strainwave.sizing.case import Case, Findings, once_per_case
from strainwave.sizing.limits import Limit, Skipped

# Harmonic Drive's tables of continuous running time hold for this speed and ambient, and end at this heat inside.
_TABLE_SPEED_RPM, _TABLE_AMBIENT_C, _SEALED_LIMIT_C = 2000, 25, 80
_PERMITTED_RISE_K = 40  # table 016-2
_ASSUMED_AMBIENT_C = 20
# The maker does not say how long a rest must be. These bounds are ours, and never make the check pass.
_INTERMITTENT_RUN_S = 60  # a tenth of the shortest tabulated time
_UNRESTED_SPEED_RPM = 1500
_UNTIMED_SPEED_RPM = 1000  # Schaeffler's sealed units may average this without a time limit
_SLACK = 1e-9


def _run_s(case: Case) -> float:
    """The longest run without a rest. The user's figure settles it for a cycle that never stops."""
    if (stated_s := case.conditions.operation.continuous_run_s) is None:
        return case.application.duty.longest_run_s
    return max(stated_s, case.summary.runs.longest_s)


def duty_ratio(case: Case) -> Iterator[Limit]:
    """Grease does not cool, so on it a pancake gear may run only briefly and seldom."""
    yield Limit(
        "duty_ratio",
        "duty ratio",
        "",
        case.summary.duty_ratio,
        case["grease_duty_ratio_max"],
        "ED = {time in motion} / {cycle time}",
        "",
        {"time in motion": case.summary.runs.total_s, "cycle time": case.summary.duration_s},
        ("grease_duty_ratio_max",),
        applies=~case.on_oil,
    )
    # The duty ratio already ensures that the duty's own stops are rests.
    own_s = case.application.duty.longest_run_s
    yield Limit(
        "continuous_run",
        "continuous run",
        "s",
        own_s if case.summary.runs.stops and math.isfinite(own_s) else _run_s(case),
        case["grease_run_max_min"] * 60,
        "the longest motion without a stop",
        "",
        fields=("grease_run_max_min",),
        applies=~case.on_oil,
    )


@once_per_case
def _running_time_s(case: Case) -> Array:
    return np.fmin(case["continuous_run_rated_min"], case["continuous_run_no_load_min"]) * 60


@once_per_case
def _sealed(case: Case) -> Mask:
    """The units with a seal on the input, whether or not their running time is tabulated."""
    return np.asarray(~np.isnan(_running_time_s(case)) | (case.gears.texts("efficiency_like") == "RT2-H-UHS"))


def continuous_run(case: Case) -> Iterator[Limit | Skipped]:
    """Seals heat a unit. The table holds for 2,000 rpm, 25 °C and up to rated torque, and proves nothing beyond."""
    limit_s, run_s, operation = _running_time_s(case), _run_s(case), case.conditions.operation
    no_load_only, untabulated = np.isnan(case["continuous_run_rated_min"]), np.isnan(limit_s)
    speed_rpm, torque_nm = case.reduction * case.summary.running_speed_rpm, case.summary.average_torque_nm or 0.0
    too_long, slower = run_s > limit_s, speed_rpm < _TABLE_SPEED_RPM * (1 - _SLACK)
    harder = (
        (speed_rpm > _TABLE_SPEED_RPM * (1 + _SLACK))
        | (torque_nm > np.where(no_load_only, 0, case["rated_torque_nm"] * (1 + _SLACK)))
        | ((operation.ambient_temperature_c or 0) > _TABLE_AMBIENT_C)
    )
    unrested = undescribed = np.zeros(len(limit_s), dtype=bool)
    if operation.continuous_run_s is None:
        brief = run_s <= _INTERMITTENT_RUN_S
        mostly_running = case.application.duty.repeats and case.summary.duty_ratio > 0.5
        unrested = (case.average_input_speed_rpm >= _UNRESTED_SPEED_RPM) | (mostly_running and not brief)
        endless_and_slow = math.isinf(run_s) & (speed_rpm <= _UNTIMED_SPEED_RPM) & (case.summary.duration_s <= limit_s)
        undescribed = (brief & ~unrested) | endless_and_slow | untabulated
    yield Skipped("continuous_run", "no operation.continuous_run is given", _sealed(case) & undescribed)

    def why(index: int) -> str:
        if untabulated[index]:
            return "the catalogue gives this sealed unit no running time"
        if too_long[index]:
            return "the run is longer than the maker's table allows at 2,000 rpm, and no slower speed is tabulated"
        if unrested[index]:
            return "the pauses may be too short to cool it, and the time is not stated (operation.continuous_run)"
        load = "no load" if no_load_only[index] else "up to rated torque"
        return f"the maker's running time holds for 2,000 rpm, 25 °C and {load}, and this duty is harder"

    yield Limit(
        "continuous_run",
        "continuous run",
        "s",
        run_s,
        np.where(too_long & slower, np.nan, limit_s),
        "the longest motion without a stop",
        "",
        fields=("continuous_run_rated_min", "continuous_run_no_load_min"),
        applies=_sealed(case) & ~undescribed,
        unproven=harder | unrested,
        why_unverified=why,
        remark="the cycle never stops (operation.continuous_run)" if math.isinf(run_s) else "",
    )


def temperature(case: Case) -> Iterator[Limit | Skipped]:
    operation = case.conditions.operation
    if (ambient_c := operation.ambient_temperature_c) is None:
        yield Skipped("ambient_temperature", "no operation.ambient_temperature is given")
    else:
        yield _within_range("ambient", ambient_c, case["ambient_min_c"], case["ambient_max_c"])
    if operation.grease_temperature_c is None:
        return
    low_c = case["lubricant_min_c"]
    high_c = np.where(case["sensor_max_c"] < case["lubricant_max_c"], case["sensor_max_c"], case["lubricant_max_c"])
    method, remark = case.methods.get("temperature_rise", ""), ""
    if method:
        around_c = _ASSUMED_AMBIENT_C if ambient_c is None else ambient_c
        low_c, high_c = np.fmin(low_c, case["ambient_min_c"]), np.fmin(high_c, around_c + _PERMITTED_RISE_K)
        high_c = np.where(np.isnan(_running_time_s(case)), high_c, np.minimum(high_c, _SEALED_LIMIT_C))
        assumed = "an assumed " if ambient_c is None else ""
        remark = f"at most {_PERMITTED_RISE_K} K above {assumed}{amount(around_c, '°C')} ambient"
    yield _within_range("lubricant", operation.grease_temperature_c, low_c, high_c, method, remark)


def _within_range(what: str, value_c: float, low_c: Array, high_c: Array, method: str = "", remark: str = "") -> Limit:
    """Against the nearer end of the range; utilization runs from 0 in the middle to 1 at either end."""
    low_c = np.minimum(np.nan_to_num(low_c), high_c - 1)
    middle_c = (low_c + high_c) / 2
    return Limit(
        f"{what}_temperature",
        f"{what} temperature",
        "°C",
        value_c,
        np.where(value_c < middle_c, low_c, high_c),
        "against the nearer end of the range",
        method,
        fields=(f"{what}_max_c", f"{what}_min_c", *(["sensor_max_c"] if what == "lubricant" else [])),
        origin=middle_c,
        remark=remark,
    )


def notes(found: Findings) -> Iterator[str]:
    case = found.case
    if not (found.of(_sealed(case)) and case.summary.moves):
        return
    limit_s = found.of(_running_time_s(case))
    hot = found.figures["average_input_speed_rpm"] > _UNTIMED_SPEED_RPM or _run_s(case) > limit_s
    heats = "heats up in long runs"
    if math.isfinite(limit_s):
        heats = f"can reach its limit of {_SEALED_LIMIT_C} °C inside in {amount(limit_s / 60, 'min')} at 2,000 rpm"
    yield (
        f"{'Warning: this' if hot else 'This'} sealed unit {heats}, and short pauses do not cool it. "
        "Measure its temperature on the machine."
    )
