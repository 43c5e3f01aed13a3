"""[load] and the moves of [duty]: what the gear moves, and how."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Annotated, Literal, Self, get_args

from pydantic import Field, field_validator, model_validator

from strainwave import units
from strainwave.display import amount
from strainwave.duty.cycle import Cycle, Mechanism, Stroke
from strainwave.duty.moves import MoveDuty, duty_from_cycle, stations
from strainwave.duty.timing import CRUISING_PROFILES, Request, Timing
from strainwave.errors import InputError, QuestionError, suggest
from strainwave.formulas import inertia
from strainwave.formulas.profiles import Profile
from strainwave.schema import (
    NUMBER,
    Angle,
    Length,
    PositiveLength,
    PositiveMass,
    PositiveSpeed,
    PositiveTime,
    Section,
    Torque,
    quantity,
)

MAX_MOVES = 200
# For each shape, the sizes that it needs and those that it may have.
_SIZES = {
    "disc": (("diameter",), ("offset",)),
    "tube": (("diameter", "bore"), ("offset",)),
    "bar": (("length", "offset"), ("width",)),
    "point": (("offset",), ()),
}
_SYNONYMS = {
    "trapezoidal": "trapezoid",
    "triangular": "triangle",
    "scurve": "s-curve",
    "cycloid": "cycloidal",
    "disk": "disc",
    "cylinder": "disc",
    "ring": "tube",
    "rod": "bar",
    "point-mass": "point",
}


def _choice(value: object, choices: Sequence[str], what: str) -> str:
    name = "-".join(str(value).lower().replace("_", " ").split())
    if (name := _SYNONYMS.get(name, name)) not in choices:
        raise InputError("", f'"{value}" is not a known {what}', suggest(name, choices))
    return name


class Body(Section):
    """A solid body. `offset` is from the gear's axis to its centre; several of them stand evenly around the axis."""

    name: str = ""
    shape: str
    mass_kg: PositiveMass = Field(alias="mass")
    diameter_m: PositiveLength | None = Field(None, alias="diameter")
    bore_m: PositiveLength | None = Field(None, alias="bore")
    length_m: PositiveLength | None = Field(None, alias="length")
    width_m: PositiveLength | None = Field(None, alias="width")
    offset_m: Length | None = Field(None, alias="offset")
    count: Annotated[float, quantity(NUMBER, at_least=1)] = 1

    @field_validator("shape", mode="before")
    @classmethod
    def _known_shape(cls, value: object) -> str:
        return _choice(value, list(_SIZES), "shape")

    @model_validator(mode="after")
    def _sizes_fit_the_shape(self) -> Self:
        needed, optional = _SIZES[self.shape]
        for key in ("diameter", "bore", "length", "width", "offset"):
            given = getattr(self, f"{key}_m") is not None
            if key in needed and not given:
                hint = ", from the axis to its centre" if key == "offset" else ""
                raise InputError("", f"a {self.shape} needs its {key}", f"Add {key}{hint}.", key)
            if given and key not in (*needed, *optional):
                raise InputError("", f"a {self.shape} has no {key}", f"It takes {', '.join(needed + optional)}.", key)
        if self.bore_m and self.bore_m > (self.diameter_m or 0):
            raise InputError("", "the bore is wider than the tube", "Give the outer size as diameter.", "bore")
        if self.count % 1:
            raise InputError("", f"{self.count:g} is not a whole number", "Give the number of such bodies.", "count")
        return self

    @property
    def inertia_kgm2(self) -> float:
        # The sizes that a shape does not have are 0, and add nothing.
        return self.count * float(
            inertia.tube_kgm2(mass_kg=self.mass_kg, diameter_m=self.diameter_m or 0, bore_m=self.bore_m or 0)
            + inertia.bar_kgm2(mass_kg=self.mass_kg, length_m=self.length_m or 0, width_m=self.width_m or 0)
            + inertia.offset_kgm2(mass_kg=self.mass_kg, offset_m=self.offset_m or 0)
        )

    @property
    def unbalance_nm(self) -> float:
        return self.mass_kg * units.KGF_N * (self.offset_m or 0) if self.count == 1 else 0.0


class Load(Section):
    """At the gear's output. A positive torque resists a positive move."""

    inertia_kgm2: Annotated[float, quantity(units.INERTIA, at_least=0)] | None = Field(None, alias="inertia")
    bodies: tuple[Body, ...] = ()
    friction_torque_nm: Torque = Field(0.0, alias="friction_torque")
    gravity_torque_nm: Torque = Field(0.0, alias="gravity_torque")
    arm_torque_nm: Torque = Field(0.0, alias="arm_torque")
    axis: Literal["vertical", "horizontal"] | None = None
    start_angle_rad: Angle | None = Field(None, alias="start_angle")

    @field_validator("axis", mode="before")
    @classmethod
    def _known_axis(cls, value: object) -> str:
        return _choice(value, ("vertical", "horizontal"), "direction of the axis")

    @property
    def total_inertia_kgm2(self) -> float | None:
        return (self.inertia_kgm2 or 0) + sum(body.inertia_kgm2 for body in self.bodies) or None

    def mechanism(self) -> Mechanism:
        """The load as moves see it. Asks for whatever a guess could make too light."""
        if self.inertia_kgm2 is None and not self.bodies:
            cure = 'Add inertia, such as "2.5 kg·m²", or bodies under [load].'
            raise InputError("", "the torque of moves follows from the load's inertia", cure, "load.inertia")
        unbalance_nm = sum(body.unbalance_nm for body in self.bodies)
        if self.axis is None and unbalance_nm:
            cause = "a body is off the axis, so gravity may act on it"
            cure = 'Add axis = "horizontal" (an arm) or axis = "vertical" (a turntable) under [load].'
            raise QuestionError("", cause, cure, "load.axis", ("horizontal", "vertical"))
        if self.axis == "vertical" and self.arm_torque_nm:
            cause = "gravity has no torque about a vertical axis"
            raise InputError("", cause, "Remove arm_torque or axis.", "load.arm_torque")
        arm_nm = self.arm_torque_nm + (unbalance_nm if self.axis == "horizontal" else 0)
        if arm_nm and self.start_angle_rad is None:
            cure = 'Add start_angle under [load]: "0 deg" is level, "-90 deg" hangs down, and a positive move lifts.'
            raise InputError("", "gravity on an arm depends on where the arm starts", cure, "load.start_angle")
        if not arm_nm and self.start_angle_rad is not None and not self.bodies:
            cure = "Give the torque with the arm level as arm_torque; gravity_torque is the same at every angle."
            raise InputError("", "there is no arm that it could be the angle of", cure, "load.start_angle")
        friction_nm, start_rad = abs(self.friction_torque_nm), self.start_angle_rad or 0.0
        return Mechanism(self.total_inertia_kgm2 or 0.0, friction_nm, self.gravity_torque_nm, arm_nm, start_rad)


class Move(Section):
    """From rest to rest, then a dwell. Without an angle it is a dwell alone."""

    name: str = ""
    angle_rad: Angle | None = Field(None, alias="angle")
    time_s: PositiveTime | None = Field(None, alias="time")
    profile: Profile = "trapezoid"
    accel_time_s: PositiveTime | None = Field(None, alias="accel_time")
    decel_time_s: PositiveTime | None = Field(None, alias="decel_time")
    jerk_time_s: PositiveTime | None = Field(None, alias="jerk_time")
    max_speed_rpm: PositiveSpeed | None = Field(None, alias="max_speed")
    max_acceleration_rad_s2: Annotated[float, quantity(units.ACCELERATION, above=0)] | None = Field(
        None, alias="max_acceleration"
    )
    dwell_s: Annotated[float, quantity(units.TIME, at_least=0)] = Field(0.0, alias="dwell")
    process_torque_nm: Torque = Field(0.0, alias="process_torque")
    dwell_torque_nm: Torque = Field(0.0, alias="dwell_torque")
    return_stroke: bool = False

    @field_validator("profile", mode="before")
    @classmethod
    def _known_profile(cls, value: object) -> str:
        return _choice(value, get_args(Profile), "profile")

    @model_validator(mode="after")
    def _can_be_made(self) -> Self:
        limited = self.max_speed_rpm or self.max_acceleration_rad_s2
        if self.angle_rad is None and (self.time_s or limited or not self.dwell_s):
            raise InputError("", "the move has no angle", "Add angle, or give a pause as dwell alone.", "angle")
        if not self.angle_rad:
            if self.process_torque_nm:
                cure = "Give a torque that is held as dwell_torque."
                raise InputError("", "a process torque resists motion, and there is none", cure, "process_torque")
            if not (self.time_s or self.dwell_s):
                raise InputError("", "the move goes nowhere and takes no time", "Give an angle or a dwell.", "angle")
            return self
        if not (self.time_s or limited):
            raise InputError("", "the move has no time", "Add time, or max_speed and max_acceleration.", "time")
        if self.dwell_torque_nm and not self.dwell_s:
            raise InputError("", "there is no dwell in which to hold it", "Add dwell.", "dwell_torque")
        if self.decel_time_s and not self.accel_time_s:
            raise InputError("", "only one ramp has a time", "Add accel_time.", "accel_time")
        if self.jerk_time_s and self.profile != "s-curve":
            raise InputError("", "only an S-curve has one", 'Set profile = "s-curve", or remove it.', "jerk_time")
        if (
            self.profile == "triangle"
            and (move := self.timing)
            and move.accel_s + move.decel_s < move.time_s * 0.999999
        ):
            cure = 'Let accel_time and decel_time add up to the time, or set profile = "trapezoid".'
            raise InputError("", "a triangle has no stretch at steady speed", cure, "accel_time")
        _ = self.timing  # an impossible move is refused here, where the error gets its place in the file
        return self

    @cached_property
    def timing(self) -> Timing | None:
        if not self.angle_rad:
            return None
        decel_s = self.decel_time_s
        if self.profile == "triangle" and self.accel_time_s and (self.time_s or 0) > self.accel_time_s:
            decel_s = decel_s or (self.time_s or 0) - self.accel_time_s
        return Request(
            self.profile,
            self.angle_rad,
            self.time_s,
            self.accel_time_s,
            decel_s,
            self.jerk_time_s,
            (self.max_speed_rpm or math.inf) * units.RPM_RAD_S,
            self.max_acceleration_rad_s2 or math.inf,
        ).timing()

    def strokes(self) -> Iterator[Stroke]:
        dwell_s = self.dwell_s if self.timing else self.dwell_s + (self.time_s or 0)
        stroke = Stroke(self.timing, dwell_s, self.process_torque_nm, self.dwell_torque_nm, self.name)
        yield stroke
        if self.return_stroke and self.timing:
            back = replace(self.timing, angle_rad=-self.timing.angle_rad)
            yield stroke._replace(timing=back, name=f"{self.name} return".strip())

    def assumptions(self) -> Iterator[str]:
        if self.timing is None:
            return
        if "profile" not in self.model_fields_set:
            yield "A move without a profile is a trapezoid (profile)."
        if self.profile in CRUISING_PROFILES and not (self.accel_time_s or self.max_acceleration_rad_s2):
            yield "A ramp takes a third of its move, as far as max_speed and jerk_time allow (accel_time)."
        if self.profile == "s-curve" and not self.jerk_time_s:
            yield "An S-curve's acceleration builds up in a quarter of the ramp (jerk_time)."


def duty_of_moves(moves: Sequence[Move], load: Load) -> MoveDuty:
    """An InputError from here has a key from the top of the file, and no place yet."""
    cycle = Cycle(tuple(stroke for move in moves for stroke in move.strokes()), load.mechanism())
    assumptions = [*(text for move in moves for text in move.assumptions()), *_load_assumptions(load, cycle)]
    return replace(duty_from_cycle(cycle), assumptions=tuple(dict.fromkeys(assumptions)))


def _load_assumptions(load: Load, cycle: Cycle) -> Iterator[str]:
    if load.gravity_torque_nm:
        yield (
            f"Gravity is a constant {amount(abs(load.gravity_torque_nm), 'Nm')} against "
            f"{'positive' if load.gravity_torque_nm > 0 else 'negative'} moves, and is held in dwells too "
            "(load.arm_torque follows the angle)."
        )
    if load.axis != "vertical" and any(body.count > 1 and body.offset_m for body in load.bodies):
        yield "Bodies with a count stand evenly around the axis, so gravity on them cancels (load.bodies)."
    if (count := stations(cycle)) != 1:
        starts = f"the {count} angles at which it starts in turn" if count else "every starting angle"
        yield f"The arm does not end where it began, so the duty covers {starts} (return_stroke)."
