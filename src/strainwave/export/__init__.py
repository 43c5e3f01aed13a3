"""A gear as a simulator's model."""

from strainwave.export.joint import ExportOptions, JointModel, joint_model
from strainwave.export.mjcf import mjcf_text
from strainwave.export.urdf import urdf_text

WRITERS = {"mjcf": mjcf_text, "urdf": urdf_text}

__all__ = ["WRITERS", "ExportOptions", "JointModel", "joint_model", "mjcf_text", "urdf_text"]
