"""How to read a recording: the log flags of the command line, which are also keys of [duty]."""

from pydantic import Field

from strainwave.schema import Section


class LogOptions(Section):
    """Each field becomes a flag: the key speed_unit is --speed-unit, and the description is its help."""

    time: str | int | None = Field(None, description="The time column: a header, or a number from 1.")
    speed: str | int | None = Field(None, description="The speed column.")
    torque: str | int | None = Field(None, description="The torque column.")
    time_unit: str | None = Field(None, description="The unit of the time column, such as ms.")
    speed_unit: str | None = Field(None, description="The unit of the speed column, such as rad/s.")
    torque_unit: str | None = Field(None, description="The unit of the torque column, such as mNm.")
    joint: str | int | None = Field(None, description="The joint to size, in a file with several.")
    topic: str | None = Field(None, description="The topic of a ROS bag.")
