"""Lubrication and heat: running time, temperature, the change of grease, and what the maker wants to be asked."""

import math
from collections.abc import Iterator

import numpy as np

from strainwave.display import amount
from strainwave.formulas import Array, Floats, Mask, grease
from strainwave.sizing.case import Case, Figure, Findings, once_per_case
from strainwave.sizing.limits import Limit, Skipped

ASSUMED_GREASE_TEMPERATURE_C = 40.0
_TABLE_SPEED_RPM = 2000  # the speed of Harmonic Drive's tables of continuous running time
_INTERMITTENT_RUN_S = 60  # a tenth of the shortest tabulated time
_UNTIMED_SPEED_RPM = 1000  # Schaeffler's sealed units may average this without a time limit
_LARGE_SIZE, _NEAR_LIMIT = 50, 0.8


def _run_s(case: Case) -> float:
    """The longest run without a rest. The user's figure settles it for a cycle that never stops."""
    stated_s, own_s = case.conditions.operation.continuous_run_s, case.application.duty.longest_run_s
    if stated_s is None:
        return own_s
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
    yield Limit(
        "continuous_run",
        "continuous run",
        "s",
        _run_s(case),
        case["grease_run_max_min"] * 60,
        "the longest motion without a stop",
        "",
        fields=("grease_run_max_min",),
        applies=~case.on_oil,
    )


def continuous_run(case: Case) -> Iterator[Limit | Skipped]:
    """Seals heat a unit. The table holds for 2,000 rpm, 25 °C and up to rated torque, and proves nothing beyond."""
    loaded_s = case["continuous_run_rated_min"] * 60
    limit_s = np.fmin(loaded_s, case["continuous_run_no_load_min"] * 60)
    sealed, run_s, operation = ~np.isnan(limit_s), _run_s(case), case.conditions.operation
    speed_rpm, torque_nm = case.reduction * case.summary.running_speed_rpm, case.summary.average_torque_nm or 0.0
    too_long, slower = run_s > limit_s, speed_rpm < _TABLE_SPEED_RPM * (1 - 1e-9)
    harder = (
        (speed_rpm > _TABLE_SPEED_RPM * (1 + 1e-9))
        | (torque_nm > np.where(np.isnan(loaded_s), 0, case["rated_torque_nm"] * (1 + 1e-9)))
        | ((operation.ambient_temperature_c or 0) > 25)
    )
    undescribed: Mask | bool = False
    unrested = np.zeros(len(limit_s), dtype=bool)
    if operation.continuous_run_s is None:
        # Pauses that leave the mean speed at the table's own do not cool the unit.
        unrested = case.average_input_speed_rpm >= _TABLE_SPEED_RPM * (1 - 1e-9)
        endless_and_slow = math.isinf(run_s) & (speed_rpm <= _UNTIMED_SPEED_RPM) & (case.summary.duration_s <= limit_s)
        undescribed = ((run_s <= _INTERMITTENT_RUN_S) | endless_and_slow) & ~unrested
    yield Skipped("continuous_run", "no operation.continuous_run is given", sealed & undescribed)

    def why(index: int) -> str:
        if too_long[index]:
            return "the run is longer than the maker's table allows at 2,000 rpm, and no slower speed is tabulated"
        if unrested[index]:
            return "it averages 2,000 rpm or more for an unstated time (operation.continuous_run)"
        load = "no load" if np.isnan(loaded_s[index]) else "up to rated torque"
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
        applies=sealed & ~np.asarray(undescribed),
        unproven=harder | unrested,
        why_unverified=why,
        remark="the cycle never stops (operation.continuous_run)" if math.isinf(run_s) else "",
    )


def temperature(case: Case) -> Iterator[Limit | Skipped]:
    operation = case.conditions.operation
    if operation.ambient_temperature_c is None:
        yield Skipped("ambient_temperature", "no operation.ambient_temperature is given")
    else:
        yield _within_range(case, "ambient", operation.ambient_temperature_c)
    if operation.grease_temperature_c is not None:
        yield _within_range(case, "lubricant", operation.grease_temperature_c)


def _within_range(case: Case, what: str, temperature_c: float) -> Limit:
    """Against the nearer end of the range; utilization runs from 0 in the middle to 1 at either end."""
    low_c, high_c = case[f"{what}_min_c"], case[f"{what}_max_c"]
    middle_c = (np.nan_to_num(low_c) + high_c) / 2
    return Limit(
        f"{what}_temperature",
        f"{what} temperature",
        "°C",
        temperature_c,
        np.where(temperature_c < middle_c, np.nan_to_num(low_c), high_c),
        "against the nearer end of the range",
        "",
        fields=(f"{what}_max_c", f"{what}_min_c"),
        origin=middle_c,
    )


def _revolutions(case: Case) -> Floats:
    """Input revolutions to a change of grease at up to rated torque."""
    operation = case.conditions.operation
    if operation.grease_life_revolutions and "grease_formula" not in case.methods:
        return operation.grease_life_revolutions
    given_c = operation.grease_temperature_c
    return grease.grease_life_revolutions(temperature_c=ASSUMED_GREASE_TEMPERATURE_C if given_c is None else given_c)


def _what_the_interval_lacks(case: Case) -> str:
    """The key without which the interval is only an estimate."""
    operation = case.conditions.operation
    if "grease_formula" in case.methods:
        return "operation.grease_temperature" if operation.grease_temperature_c is None else ""
    return "operation.grease_life_revolutions" if operation.grease_life_revolutions is None else ""


@once_per_case
def _interval_h(case: Case) -> Array:
    interval_h = grease.grease_interval_h(
        revolutions=_revolutions(case),
        rated_torque_nm=case.rated_torque_nm,
        average_torque_nm=case.summary.average_torque_nm or 0.0,
        average_input_speed_rpm=case.average_input_speed_rpm if case.summary.moves else np.nan,
    )
    return np.where(case.on_oil, np.nan, interval_h)


def grease_interval(case: Case) -> Iterator[Limit | Skipped]:
    if (required_h := case.conditions.requirements.grease_interval_h) is None:
        return
    yield Skipped("grease_interval", "the gear runs on oil", case.on_oil)
    if (torque_nm := case.summary.average_torque_nm) is None:
        yield Skipped("grease_interval", "the duty has no motion")
        return
    lacking = _what_the_interval_lacks(case)
    yield Limit(
        "grease_interval",
        "grease interval",
        "h",
        np.nan if lacking else _interval_h(case),
        required_h,
        "interval = {W} · min(1, {Tr} / {Tav})³ / (60 · {Nav})",
        case.methods["grease"],
        {"W": _revolutions(case), "Tr": case.rated_torque_nm, "Tav": torque_nm, "Nav": case.average_input_speed_rpm},
        ("rated_torque_nm",),
        at_least=True,
        applies=~case.on_oil,
        why_unverified=f"the interval is only an estimate without {lacking}" if lacking else "",
    )


def figures(case: Case) -> Iterator[Figure]:
    yield Figure("grease_interval_h", _interval_h(case), (), bool(_what_the_interval_lacks(case)))
    yield Figure("grease_quantity_g", np.where(case.on_oil, np.nan, case["grease_quantity_g"]), ("grease_quantity_g",))
    yield Figure("oil_quantity_l", np.where(case.on_oil, case["oil_quantity_l"], np.nan))


def notes(found: Findings) -> Iterator[str]:
    case, gear = found.case, found.gear
    lubricant = case.lubricant(found.position)
    name = gear.text("standard_grease") if lubricant == "grease" else ""
    low_c, high_c = gear.number("ambient_min_c"), gear.number("ambient_max_c")
    ambient = f", for {low_c:g} to {high_c:g} °C ambient" if low_c is not None and high_c is not None else ""
    yield f"Sized on {lubricant}{f' ({name})' if name else ''}{ambient}."
    if found.figures.get("grease_interval_h") and (lacking := _what_the_interval_lacks(case)):
        given_c = case.conditions.operation.grease_temperature_c
        at = f"an assumed {ASSUMED_GREASE_TEMPERATURE_C:g} °C" if given_c is None else amount(given_c, "°C")
        other = "" if "grease_formula" in case.methods else ", made for another grease, so of unknown error"
        yield f"The grease interval is an estimate: Schaeffler's formula at {at}{other}. Give {lacking}."
    if minutes := gear.number("continuous_run_rated_min") or gear.number("continuous_run_no_load_min"):
        limit = (
            f"in {amount(minutes, 'min')} of continuous running at 2,000 rpm"
            if math.isfinite(minutes)
            else "under load"
        )
        hot = found.figures["average_input_speed_rpm"] > _UNTIMED_SPEED_RPM
        yield (
            f"{'Warning: this' if hot else 'This'} sealed unit can reach its limit of 80 °C inside {limit}, "
            "and short pauses do not cool it. Measure its temperature on the machine."
        )


def referrals(found: Findings) -> Iterator[str]:
    """The cases that Harmonic Drive wants to be asked about."""
    case, summary = found.case, found.case.summary
    one_way = summary.moves and abs(summary.net_travel_rpm_s) > 0.999 * summary.travel_rpm_s
    steady = summary.duty_ratio > 0.9 and summary.rms_torque_nm >= 0.9 * summary.peak_torque_nm
    on_oil = found.of(case.on_oil)
    if one_way and steady and not on_oil:
        slow = found.figures["average_input_speed_rpm"] <= 1000
        worst = ", above all this slowly with the wave generator up" if slow else ""
        yield f"Ask the maker: steady running in one direction at constant load can starve the gear of grease{worst}."
    speeds = filter(None, map(found.checks.get, ("average_input_speed", "max_input_speed")))
    if on_oil and found.gear.size >= _LARGE_SIZE and any((check.utilization or 0) >= _NEAR_LIMIT for check in speeds):
        yield "Ask the maker: from size 50, oil can lubricate poorly this near the speed limit."
    if on_oil and found.gear.text("shape") == "pancake" and case.conditions.operation.output == "circular_spline":
        yield "Warning: on oil the maker wants spline S fixed and D as the output, which is the other way round."
