"""[simulation]: what to study, and what no catalogue can tell."""

import math
from typing import Annotated, NamedTuple

from pydantic import Field, PlainValidator, field_validator

from strainwave import units
from strainwave.display import amount
from strainwave.errors import InputError
from strainwave.schema import NUMBER, PositiveAngle, PositiveTime, PositiveTorque, Section, quantity

MAX_CYCLES = 100


class SeriesSpring(NamedTuple):
    """A sensor or coupling: its own stiffness, or the share of the gear's that remains with it. Neither is none."""

    stiffness_nm_rad: float = math.inf
    remaining_share: float = 1.0

    def compliance_rad_nm(self, gear_nm_rad: float) -> float:
        return 1 / self.stiffness_nm_rad + (1 / self.remaining_share - 1) / gear_nm_rad

    @property
    def label(self) -> str:
        if self.remaining_share < 1:
            return f"{amount(100 * self.remaining_share, '%')} stiffness"
        return f"{amount(self.stiffness_nm_rad, 'Nm/rad')} in series" if math.isfinite(self.stiffness_nm_rad) else ""


def _series_spring(value: object) -> SeriesSpring:
    cure = 'Give a stiffness, such as "20000 Nm/rad", or the share that remains, such as "60 %".'
    text = str(value).strip().lower()
    if text == "none":
        return SeriesSpring()
    if text.endswith(("%", "％")):
        if not 0 < (share := units.parse_quantity(value, units.FRACTION)) <= 1:
            raise InputError("", f"a spring in series cannot leave {value} of the stiffness", cure)
        return SeriesSpring(remaining_share=share)
    if (stiffness_nm_rad := units.parse_quantity(value, units.STIFFNESS)) <= 0:
        raise InputError("", f"{value} is not above 0", cure)
    if stiffness_nm_rad <= 100 and not text[-1].isalpha():
        raise InputError("", f"{value} could be a share or a stiffness", cure)
    return SeriesSpring(stiffness_nm_rad)


PositiveRate = Annotated[float, quantity(units.FREQUENCY, above=0)]


class Simulation(Section):
    """Torques are at the motor's shaft."""

    series: tuple[Annotated[SeriesSpring, PlainValidator(_series_spring)], ...] = Field(
        (SeriesSpring(),), alias="series_stiffness", min_length=1
    )
    ideal_motor: bool = False
    linear: bool = False
    damping_ratio: Annotated[float, quantity(units.FRACTION, at_least=0, at_most=1)] = 0.02
    band_rad: PositiveAngle = Field(units.ARCMIN_RAD, alias="band")
    cycles: Annotated[float, quantity(NUMBER, at_least=1, at_most=MAX_CYCLES)] = 1
    hold_s: PositiveTime | None = Field(None, alias="hold")
    position_gain_1_s: PositiveRate | None = Field(None, alias="position_gain")
    speed_bandwidth_hz: PositiveRate | None = Field(None, alias="speed_bandwidth")
    integral_time_s: PositiveTime | None = Field(None, alias="integral_time")
    torque_limit_nm: PositiveTorque | None = Field(None, alias="torque_limit")
    brake_torque_nm: PositiveTorque | None = Field(None, alias="brake_torque")
    sweep: bool = False
    stop: bool = False
    collision: bool = False

    @field_validator("series", mode="before")
    @classmethod
    def _one_or_several(cls, value: object) -> object:
        return value if isinstance(value, list | tuple) else [value]

    @field_validator("cycles")
    @classmethod
    def _whole(cls, count: float) -> float:
        if count % 1:
            raise InputError("", f"{count:g} is not a whole number", "Give the number of cycles to run.")
        return count
