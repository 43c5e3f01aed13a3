"""Gravity torques: at one pose, or the worst that a search of the workspace finds."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from strainwave.formulas import Array
from strainwave.robots.dynamics import Dynamics
from strainwave.robots.installation import Installation, install
from strainwave.robots.model import Joint, Robot, listed
from strainwave.robots.options import RobotOptions, Timing, by_joint
from strainwave.robots.positions import PositionReader, held_at_zero, limit_warnings

_RANDOM_POSES = 2000
_STARTS = 4  # the best random poses, from which each joint's search climbs
_SWEEPS = 14
_LAST_SCALE = 0.003  # of the first sweep's steps
_EFFORT = 6e6  # joints times poses; a long chain gets fewer starts and sweeps, to stay within seconds
_STEPS = np.array([0, -0.5, -0.25, 0.25, 0.5])  # staying put comes first, so that it wins a tie
_TRAJECTORY_KEYS = (
    *Timing.known_keys(),
    "waypoints",
    "time",
    "time_unit",
    "decimal",
    "own_bearings",
    "add_gear_masses",
)


@dataclass(frozen=True, eq=False)
class Statics:
    """For each driver, the effort that it applies and the pose in which it does."""

    robot: Robot
    searched: bool
    efforts: Array
    poses: Array
    assumptions: tuple[str, ...]
    notes: tuple[str, ...]

    def to_dict(self) -> dict[str, Any]:
        joints = [
            {
                **joint_keys(self.robot, joint),
                "gravity_torque_nm": effort if joint.turns else None,
                **({} if joint.turns else {"gravity_force_n": effort}),
                **self._pose_keys(pose),
            }
            for joint, effort, pose in zip(self.robot.drivers, self.efforts.tolist(), self.poses, strict=True)
        ]
        about = {"robot": self.robot.name, "searched": self.searched}
        return {**about, "joints": joints, "assumptions": list(self.assumptions), "notes": list(self.notes)}

    def _pose_keys(self, pose: Array) -> dict[str, dict[str, float]]:
        positions = list(zip(self.robot.drivers, pose.tolist(), strict=True))
        return {
            "pose_rad": {joint.name: position for joint, position in positions if joint.turns},
            "pose_m": {joint.name: position for joint, position in positions if not joint.turns},
        }


def joint_keys(robot: Robot, joint: Joint) -> dict[str, Any]:
    return {"name": joint.name, "type": joint.kind, "mimicked_by": robot.followers(joint)}


def mimic_notes(robot: Robot) -> Iterator[str]:
    for joint in robot.drivers:
        if followers := robot.followers(joint):
            yield f"{joint.name} also drives what mimics it, without losses: {listed(followers)}."


def gravity_torques(robot: Robot, options: RobotOptions, pose: object = None) -> Statics:
    """At a pose, given as a mapping or as "joint=angle,...". Without one, each joint's worst pose is searched for."""
    options.refuse(_TRAJECTORY_KEYS, "this applies only to a trajectory", "Add --trajectory, or leave it out.")
    installation = install(robot, options)
    if pose is None:
        return _worst_poses(installation)
    reader, named = PositionReader(robot, options.angle_unit), by_joint(pose, "--pose", "pose")
    poses = np.tile(reader.pose(named, "--pose"), (len(robot.drivers), 1))
    return Statics(
        robot,
        False,
        Dynamics(installation).holding(poses[:1])[0],
        poses,
        (*reader.assumptions, *held_at_zero(robot, set(named)), *installation.assumptions),
        (*installation.notes, *limit_warnings(robot, poses), *mimic_notes(robot)),
    )


def _worst_poses(installation: Installation) -> Statics:
    robot, dynamics = installation.robot, Dynamics(installation)
    count = len(robot.drivers)
    low, high = np.array([_search_range(joint) for joint in robot.drivers]).T
    # A joint's load depends only on the joints that carry it and those that it carries.
    coupled = robot.coupling != 0
    matters = coupled.T @ (robot.carries | robot.carries.T) @ coupled
    affordable = int(_EFFORT / (matters.sum() * len(_STEPS) * len(robot.moving)))
    start_count, sweeps = max(min(affordable // _SWEEPS, _STARTS), 1), max(min(affordable, _SWEEPS), 2)
    scattered = np.random.default_rng(0).uniform(low, high, (_RANDOM_POSES, count))
    scattered[0] = home = np.clip(0, low, high)  # many arms are drawn stretched out
    best = np.argsort(-np.abs(dynamics.holding(scattered)), axis=0)[:start_count]
    poses, targets = scattered[best.T.ravel()], np.repeat(np.arange(count), start_count)
    for scale in np.geomspace(1, _LAST_SCALE, _SWEEPS)[:sweeps]:
        for moved in range(count):
            rows = np.flatnonzero(matters[targets, moved])
            trials = np.repeat(poses[rows, None], len(_STEPS), axis=1)
            trials[..., moved] += _STEPS * (high - low)[moved] * scale
            trials = np.clip(trials, low, high)
            efforts = _own_efforts(dynamics, trials, targets[rows])
            poses[rows] = trials[np.arange(len(rows)), np.abs(efforts).argmax(axis=1)]
    starts, each = poses.reshape(count, start_count, count), np.arange(count)
    poses = starts[each, np.abs(_own_efforts(dynamics, starts, each)).argmax(axis=1)]
    poses = _tidied(dynamics, poses, home)

    unlimited = [joint.name for joint in robot.drivers if joint.limits is None and joint.kind != "continuous"]
    no_range = (
        f"Without a range in the URDF, a revolute joint makes a full turn and a slide stays at 0: {listed(unlimited)}."
    )
    caveat = (
        "This is a search within the joint limits, not a bound: a worse pose may exist. It ignores collisions, "
        "and holding still is less than moving takes. To size gears, give --trajectory."
    )
    assumptions = (*[no_range] * bool(unlimited), *installation.assumptions)
    hurried = ["Warning: with this many joints the search is cut short, and may be far off."] * (sweeps < _SWEEPS)
    notes = (caveat, *hurried, *installation.notes, *mimic_notes(robot))
    return Statics(robot, True, dynamics.holding(poses).diagonal(), poses, assumptions, notes)


def _search_range(joint: Joint) -> tuple[float, float]:
    if joint.limits is None:
        return (-math.pi, math.pi) if joint.turns else (0.0, 0.0)
    return joint.limits


def _own_efforts(dynamics: Dynamics, poses: Array, targets: np.typing.NDArray[np.int_]) -> Array:
    """For a row of poses for each target, that driver's effort in each."""
    efforts = dynamics.holding(poses.reshape(-1, poses.shape[2])).reshape(poses.shape)
    return efforts[np.arange(len(targets)), :, targets]


def _tidied(dynamics: Dynamics, poses: Array, home: Array) -> Array:
    """The same efforts from plainer poses: joints that make no difference go home, and spare turns drop out."""
    found = np.abs(dynamics.holding(poses).diagonal()) * (1 - 1e-9)
    for moved, joint in enumerate(dynamics.robot.drivers):
        low, high = _search_range(joint)
        for position in ((poses[:, moved] + math.pi) % math.tau - math.pi, home[moved]):
            plainer = poses.copy()
            plainer[:, moved] = np.clip(position, low, high)
            poses = np.where((np.abs(dynamics.holding(plainer).diagonal()) >= found)[:, None], plainer, poses)
    return poses
