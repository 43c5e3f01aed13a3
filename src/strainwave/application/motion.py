"""[load]: what the gear moves."""

from pydantic import Field

from strainwave.schema import PositiveInertia, Section, Torque


class Load(Section):
    inertia_kgm2: PositiveInertia | None = Field(None, alias="inertia")
    friction_torque_nm: Torque = Field(0.0, alias="friction_torque")
    gravity_torque_nm: Torque = Field(0.0, alias="gravity_torque")

    @property
    def total_inertia_kgm2(self) -> float | None:
        return self.inertia_kgm2
