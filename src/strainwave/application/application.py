"""An application: a duty and the conditions under which a gear has to do it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from strainwave.application.sections import DEFAULT_LIFE_H, Bearing, Conditions
from strainwave.display import amount
from strainwave.duty import BearingLoads, Duty
from strainwave.units import KGF_N

_SHORT_LIFE_H = 200


@dataclass(frozen=True)
class Application:
    """`keys` are the keys as the user wrote them, so that a report can show how to run it again."""

    duty: Duty
    conditions: Conditions = field(default_factory=Conditions.model_construct)
    keys: Mapping[str, Any] = field(default_factory=dict, repr=False)
    place: str = ""

    @property
    def name(self) -> str:
        return ", ".join(filter(None, (self.conditions.name or self.place, self.duty.name)))

    @property
    def required_life_h(self) -> float:
        return self.conditions.requirements.life_h or DEFAULT_LIFE_H

    @property
    def largest_torque_nm(self) -> float:
        """The peak of the duty or the impact, whichever is higher."""
        impact = self.conditions.impact
        return max(self.duty.summary.peak_torque_nm, abs(impact.torque_nm) if impact else 0.0)

    @property
    def impact_speed_rpm(self) -> float:
        impact = self.conditions.impact
        return abs(impact.speed_rpm) if impact and impact.speed_rpm is not None else self.duty.summary.max_speed_rpm

    @cached_property
    def bearing(self) -> Bearing:
        """[bearing], or its defaults for a duty that brings its own loads."""
        return self.conditions.bearing or Bearing.model_construct()

    @cached_property
    def bearing_loads(self) -> BearingLoads | None:
        """The duty's loads, with [bearing] filling what they leave open and adding its lever arms."""
        if self.duty.bearing_loads is None and self.conditions.bearing is None:
            return None
        bearing, unset = self.bearing, np.array([np.nan])
        own = self.duty.bearing_loads or BearingLoads(np.ones(1), unset, unset, ())
        radial_n = np.abs(np.where(np.isnan(own.radial_n), bearing.radial_force_n, own.radial_n))
        axial_n = np.abs(np.where(np.isnan(own.axial_n), bearing.axial_force_n, own.axial_n))
        added_nm = (
            radial_n * abs(bearing.radial_arm_m or 0),
            axial_n * abs(bearing.axial_arm_m or 0),
            np.full(len(radial_n), abs(bearing.moment_nm)),
        )
        return BearingLoads(own.travel_rpm_s, radial_n, axial_n, (*own.moments_nm, *filter(np.any, added_nm)))

    @cached_property
    def assumptions(self) -> tuple[str, ...]:
        """Every default that was used."""
        return (
            *self.duty.assumptions,
            *self._general_assumptions(),
            *self._load_assumptions(),
            *self._bearing_assumptions(),
        )

    def to_dict(self) -> dict[str, Any]:
        return {"name": self.name, "duty": self.duty.to_dict(), "assumptions": list(self.assumptions)}

    def _general_assumptions(self) -> Iterator[str]:
        conditions = self.conditions
        if conditions.requirements.life_h is None:
            yield f"Required life {amount(DEFAULT_LIFE_H, 'h')}, L10 (requirements.life)."
        elif conditions.requirements.life_h < _SHORT_LIFE_H:  # TOML reads 20.000 as 20
            yield f"The required life is really only {amount(conditions.requirements.life_h, 'h')} (requirements.life)."
        if conditions.requirements.lubricant is None:
            yield "Each gear runs on its standard lubricant (requirements.lubricant)."
        if conditions.operation.output is None:
            yield "The flexspline is the output, so the reduction is R, not R + 1 (operation.output)."
        if conditions.impact and conditions.impact.time_s and conditions.impact.speed_rpm is None:
            yield f"The impact comes at top speed, {amount(self.impact_speed_rpm, 'rpm')} (impact.speed)."
        if conditions.motor.has_torque_limits and conditions.motor.inertia_kgm2 is None:
            yield "The motor's rotor has no inertia, which understates its torque (motor.inertia)."
        if conditions.motor.has_torque_limits and "phases" in self.duty.details:
            yield "For the motor, every phase drives the load, and phases below top speed are steady ramps."
        if "moves" not in self.duty.details and conditions.load.model_fields_set - {"inertia_kgm2", "bodies"}:
            yield "The duty's torque is the whole torque: [load] adds friction and gravity to moves only."

    def _load_assumptions(self) -> Iterator[str]:
        load = self.conditions.load
        unbalance_nm = sum(body.unbalance_nm for body in load.bodies)
        if load.axis == "horizontal" and not (unbalance_nm or load.arm_torque_nm or load.gravity_torque_nm):
            yield "The load is balanced about its horizontal axis, so gravity adds no torque (load.arm_torque)."
        if weight_n := sum(body.mass_kg * body.count for body in load.bodies) * KGF_N:
            tilting = (
                f" and their {amount(unbalance_nm, 'Nm')} of tilt" if unbalance_nm and load.axis == "vertical" else ""
            )
            carried = (
                "[bearing] is taken to include" if self.bearing_loads else "Without [bearing], other bearings carry"
            )
            yield f"{carried} the bodies' {amount(weight_n, 'N')} of weight{tilting}."

    def _bearing_assumptions(self) -> Iterator[str]:
        loads, bearing = self.bearing_loads, self.bearing
        if loads is None:
            return
        if not (self.duty.bearing_loads and self.duty.bearing_loads.moments_nm):
            if bearing.radial_arm_m is None and loads.radial_n.any():
                yield "The radial force acts at the output face (bearing.radial_arm)."
            if bearing.axial_arm_m is None and loads.axial_n.any():
                yield "The axial force acts on the axis (bearing.axial_arm)."
        if "load_factor" not in bearing.model_fields_set:
            yield f"Load factor {bearing.load_factor}, normal running; up to 3 with shock (bearing.load_factor)."
        if "min_static_safety" not in bearing.model_fields_set:
            yield (
                f"Static safety {bearing.min_static_safety}; 2 with shock, 3 for high accuracy "
                "(bearing.min_static_safety)."
            )
        if bearing.life_h is None:
            yield f"The bearing must last as long as the gear, {amount(self.required_life_h, 'h')} (bearing.life)."
