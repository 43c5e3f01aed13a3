"""The core of every maker's procedure: torque, speed, impact and life."""

from collections.abc import Iterator

import numpy as np

from strainwave.display import amount
from strainwave.formulas import Array, Floats
from strainwave.formulas.life import PERMITTED_FLEXINGS, allowed_impacts, wave_generator_life_h
from strainwave.sizing.case import Case, Figure, Findings
from strainwave.sizing.limits import Limit, Skipped

NO_MOTION = "the duty has no motion"


def average_torque(case: Case) -> Iterator[Limit | Skipped]:
    if (torque_nm := case.summary.average_torque_nm) is None:
        yield Skipped("average_torque", f"{NO_MOTION}, so it has no average torque")
        return
    yield Limit(
        "average_torque",
        "average torque",
        "Nm",
        torque_nm,
        np.where(case.derated, np.minimum(case.rated_torque_nm, case["average_torque_nm"]), case["average_torque_nm"]),
        "Tav = ∛({Σ|n|·t·|T|³} / {Σ|n|·t})",
        case.methods["torque"],
        {"Σ|n|·t·|T|³": case.summary.cube_nm3_rpm_s, "Σ|n|·t": case.summary.travel_rpm_s},
        lambda i: ("rated_torque_nm", "grease_torque_factor") if case.derated[i] else ("average_torque_nm",),
    )


def peak_torque(case: Case) -> Iterator[Limit]:
    yield Limit(
        "peak_torque",
        "peak torque",
        "Nm",
        case.summary.peak_torque_nm,
        case["peak_torque_nm"],
        "Tmax = max |T|, held torque included",
        case.methods["torque"],
        fields=("peak_torque_nm",),
    )


def impact_torque(case: Case) -> Iterator[Limit | Skipped]:
    if (impact := case.conditions.impact) is None:
        yield Skipped("impact_torque", "no [impact] is given")
        return
    yield Limit(
        "impact_torque",
        "impact torque",
        "Nm",
        abs(impact.torque_nm),
        case["momentary_torque_nm"],
        "Ts, as given",
        case.methods["torque"],
        fields=("momentary_torque_nm",),
    )


def impact_count(case: Case) -> Iterator[Limit | Skipped]:
    """As in the maker's flow chart, the count is checked even for an impact within the repeated peak."""
    if (impact := case.conditions.impact) is None:
        return
    # An impact that is described happens at least once.
    count, none_allowed = 1 if impact.count is None else impact.count, np.asarray(_allowed_impacts(case) < 1)
    if impact.count is None:
        yield Skipped("impact_count", "no impact.count is given", ~none_allowed)
    speed_rpm = case.application.impact_speed_rpm
    if "impacts" not in case.methods:
        why = "the maker gives no number of impacts for this gear"
    elif speed_rpm == 0:
        why = "the maker's count does not cover an impact at standstill"
    else:
        why = "the maker's count does not cover more than 10,000 impacts"
    yield Limit(
        "impact_count",
        "impact count",
        "",
        count,
        _allowed_impacts(case),
        "allowed = 10⁴ / (2 · {ns} / 60 · {ts})" if "impacts" in case.methods else "none is printed",
        case.methods.get("impacts", case.methods["torque"]),
        {"ns": case.reduction * speed_rpm, "ts": impact.time_s or np.nan} if "impacts" in case.methods else {},
        applies=none_allowed | (impact.count is not None),
        unproven=count > PERMITTED_FLEXINGS,
        why_unverified=why,
    )


def _allowed_impacts(case: Case) -> Floats:
    impact = case.conditions.impact
    if impact is None or impact.time_s is None or "impacts" not in case.methods:
        return np.nan
    count = allowed_impacts(input_speed_rpm=case.reduction * case.application.impact_speed_rpm, time_s=impact.time_s)
    return np.floor(count + 1e-9)


def average_input_speed(case: Case) -> Iterator[Limit]:
    yield _speed_limit(case, "average", "Nav = {R} · {nav}", {"nav": case.summary.average_speed_rpm})


def max_input_speed(case: Case) -> Iterator[Limit]:
    yield _speed_limit(case, "max", "Nmax = {R} · {nmax}", {"nmax": case.summary.max_speed_rpm})


def _speed_limit(case: Case, which: str, formula: str, output_speed: dict[str, float]) -> Limit:
    (speed_rpm,) = output_speed.values()
    field = f"{which}_input_speed_{{}}_rpm"
    return Limit(
        f"{which}_input_speed",
        f"{which} input speed",
        "rpm",
        case.reduction * speed_rpm,
        case.for_lubricant(field),
        formula,
        case.methods["speed"],
        {"R": case.reduction, **output_speed},
        lambda i: (field.format(case.lubricant(i)),),
        why_unverified=lambda i: f"the catalogue gives this gear no speed limit on {case.lubricant(i)}",
        remark=lambda i: f"on {case.lubricant(i)}",
    )


def life(case: Case) -> Iterator[Limit | Skipped]:
    if (torque_nm := case.summary.average_torque_nm) is None:
        yield Skipped("life", NO_MOTION)
        return
    yield Limit(
        "life",
        "life",
        "h",
        life_h(case),
        case.application.required_life_h,
        "L10 = {Ln} · ({Tr} / {Tav})³ · ({Nr} / {Nav})",
        case.methods["life"],
        {
            "Ln": case["rated_life_h"],
            "Tr": case.rated_torque_nm,
            "Tav": torque_nm,
            "Nr": case["rated_speed_rpm"],
            "Nav": case.average_input_speed_rpm,
        },
        ("rated_life_h", "rated_torque_nm", "rated_speed_rpm"),
        at_least=True,
    )


def life_h(case: Case, rated_life: str = "rated_life_h") -> Array:
    """The wave generator's life for each gear; NaN without a rated life or without motion."""
    torque_nm = case.summary.average_torque_nm
    return np.asarray(
        wave_generator_life_h(
            rated_life_h=case[rated_life],
            rated_torque_nm=case.rated_torque_nm,
            rated_speed_rpm=case["rated_speed_rpm"],
            average_torque_nm=np.nan if torque_nm is None else torque_nm,
            average_input_speed_rpm=case.average_input_speed_rpm,
        )
    )


def figures(case: Case) -> Iterator[Figure]:
    yield Figure("life_h", life_h(case))
    yield Figure("median_life_h", life_h(case, "median_life_h"))
    yield Figure("allowed_impacts", _allowed_impacts(case))
    yield Figure("reduction", case.reduction)
    yield Figure("average_input_speed_rpm", case.average_input_speed_rpm)
    yield Figure("max_input_speed_rpm", case.max_input_speed_rpm)


def notes(found: Findings) -> Iterator[str]:
    case, gear = found.case, found.gear
    if not gear.rated:
        yield "This gear can be ordered, but its ratings are not known. Ask the maker."
    if found.of(case.derated):
        yield (
            "Oil is standard for this gear. On grease, half the rated torque, "
            f"{amount(found.of(case.rated_torque_nm), 'Nm')}, is the average torque limit and the basis of life."
        )
    yield from _ramp_warning(found)
    top, impact_rpm = found.checks.get("max_input_speed"), case.application.impact_speed_rpm * found.of(case.reduction)
    if top and top.status == "pass" and impact_rpm > (top.limit or 0) * (1 + 1e-9):
        yield f"Warning: the impact's speed, {amount(impact_rpm, 'rpm')} at the input, is above the gear's top speed."
    if (count := found.checks.get("impact_count")) and count.status == "fail":
        if case.application.largest_torque_nm <= (gear.number("peak_torque_nm") or 0):
            yield (
                "The impact is within the repeated peak torque, which has no limit on its count. "
                "If it is part of normal running, enter it as a phase instead."
            )
    elif case.conditions.impact and "impacts" not in case.methods:
        yield "The maker gives no number of impacts: keep them rare, as they can shorten the life."


def _ramp_warning(found: Findings) -> Iterator[str]:
    top_rpm = found.case.application.duty.possible_top_speed_rpm
    if top_rpm is None:
        return
    input_rpm = top_rpm * found.of(found.case.reduction)
    speed_checks = filter(None, map(found.checks.get, ("max_input_speed", "motor_speed")))
    if at_risk := [check.label for check in speed_checks if check.status == "pass" and input_rpm > (check.limit or 0)]:
        yield (
            f"Warning: phases give mean speeds, and a ramp could end at {amount(top_rpm, 'rpm')}, "
            f"{amount(input_rpm, 'rpm')} at the input, which would fail {' and '.join(at_risk)}. Give max_speed."
        )
